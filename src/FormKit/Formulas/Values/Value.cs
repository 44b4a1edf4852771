using System.Buffers.Text;
using System.Text.Json;
using FormKit.Json;

namespace FormKit.Formulas.Values;

/// <summary>A value inside a formula. The default is "undefined".</summary>
internal readonly struct Value
{
    public static readonly Value Null = new(ValueKind.Null, 0, null);
    public static readonly Value EmptyList = Of([]);

    // A number, a boolean as 0 or 1, or a date as milliseconds since 1970 in UTC.
    private readonly double _number;

    // A string, an array of values, or an object's JSON.
    private readonly object? _content;

    private Value(ValueKind kind, double number, object? content) =>
        (Kind, _number, _content) = (kind, number, content);

    public ValueKind Kind { get; }

    public bool IsNothing => Kind <= ValueKind.Null;

    public bool IsNumber => Kind == ValueKind.Number;

    public bool IsText => Kind == ValueKind.Text;

    public bool IsList => Kind == ValueKind.List;

    public bool IsPrimitive => Kind <= ValueKind.Text;

    /// <summary>The number behind a number, a boolean or a date.</summary>
    public double Number => _number;

    public string Text => _content as string ?? "";

    public Value[] Items => _content as Value[] ?? [];

    public JsonSlice Object => _content is JsonSlice json ? json : default;

    /// <summary>Whether JavaScript's <c>if</c> would take it.</summary>
    public bool IsTruthy => Kind switch
    {
        ValueKind.Undefined or ValueKind.Null => false,
        ValueKind.Boolean or ValueKind.Number => _number != 0 && !double.IsNaN(_number),
        ValueKind.Text => Text.Length > 0,
        _ => true,
    };

    /// <summary>Whether the <c>empty</c> operator holds. Zero and false are not empty.</summary>
    public bool IsEmpty => Kind switch
    {
        ValueKind.Undefined or ValueKind.Null => true,
        ValueKind.Number => double.IsNaN(_number),
        ValueKind.Text => Text.Length == 0,
        ValueKind.List => Items.Length == 0,
        ValueKind.Object => IsEmptyJson(Object),
        _ => false,
    };

    public static implicit operator Value(bool value) => new(ValueKind.Boolean, value ? 1 : 0, null);

    public static implicit operator Value(double value) => new(ValueKind.Number, value, null);

    public static implicit operator Value(string value) => new(ValueKind.Text, 0, value);

    public static Value Of(Value[] items) => new(ValueKind.List, 0, items);

    /// <summary>A moment; NaN makes an invalid date.</summary>
    public static Value Date(double milliseconds) => new(ValueKind.Date, milliseconds, null);

    public static Value From(JsonSlice json) => json.Kind switch
    {
        JsonValueKind.Undefined => default,
        JsonValueKind.String => json.GetString(),
        JsonValueKind.Number => ReadNumber(json.Raw),
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        JsonValueKind.Array => FromItems(json),
        JsonValueKind.Object => new Value(ValueKind.Object, 0, json),
        _ => Null,
    };

    public bool Is(bool expected) => Kind == ValueKind.Boolean && IsTruthy == expected;

    private static double ReadNumber(ReadOnlySpan<byte> json)
    {
        if (ExactNumber.TryReadSmall(json, out long whole))
        {
            return whole;
        }

        return Utf8Parser.TryParse(json, out double number, out _) ? number : double.NaN;
    }

    private static Value FromItems(JsonSlice array)
    {
        List<Value> items = [];
        foreach (JsonSlice item in array.Items)
        {
            items.Add(From(item));
        }

        return Of([.. items]);
    }

    private static bool IsEmptyJson(JsonSlice json)
    {
        foreach (JsonSlice member in json.Members)
        {
            if (!IsEmptyJson(member))
            {
                return false;
            }
        }

        return json.Kind switch
        {
            JsonValueKind.Object or JsonValueKind.Null => true,
            JsonValueKind.Array => !json.Items.MoveNext(),
            _ => json.Raw.SequenceEqual("\"\""u8),
        };
    }
}
