using System.Globalization;

namespace FormKit.Sites;

/// <summary>Converts between Fluid's values, plain ones and text.</summary>
internal static class Values
{
    private const int MaxDepth = 100;

    // Fluid's text values have no room for a mark of their own.
    private static readonly System.Runtime.CompilerServices.ConditionalWeakTable<FluidValue, string> EscapedByCapture =
        [];

    // Fluid's conversions take a context, of which those of single values read only the culture.
    private static readonly Fluid.TemplateContext Invariant = new();

    /// <summary>Text that is written as it is, unescaped.</summary>
    public static FluidValue Safe(string text) => StringValue.Create(text, encode: false);

    /// <summary>Safe text that is only so because its values were escaped as they were captured.</summary>
    public static FluidValue Captured(string text)
    {
        FluidValue value = Safe(text);
        return text.Contains('&') && !text.Contains('<') && EscapedByCapture.TryAdd(value, text) ? value : Safe(text);
    }

    /// <summary>
    /// Text as it was before capturing escaped it. What the author escaped, or wrote as HTML, stays so.
    /// </summary>
    public static string Uncaptured(FluidValue value) =>
        EscapedByCapture.TryGetValue(value, out string? text) ? Sink.UnescapeHtml(text) : value.Text();

    public static FluidValue Of(object? plain) => plain switch
    {
        null => NilValue.Instance,
        FluidValue value => value,
        string text => StringValue.Create(text),
        bool flag => BooleanValue.Create(flag),
        DateTimeOffset instant => DateTimeValue.Create(instant),
        double real when Math.Abs(real) >= (double)decimal.MaxValue => StringValue.Create(Plain.ToText(real)),
        double real => NumberValue.Create((decimal)real + 0.0m),
        int or long or decimal => NumberValue.Create(Convert.ToDecimal(plain, CultureInfo.InvariantCulture)),
        IEnumerable<KeyValuePair<string, object?>> hash =>
            new HashValue(hash.Select(one => KeyValuePair.Create(one.Key, Of(one.Value)))),
        System.Collections.IEnumerable list => ArrayValue.Create(list.Cast<object?>().Select(Of).ToList()),
        _ => StringValue.Create(plain.ToString()),
    };

    public static HashValue Hash(params IEnumerable<(string Name, object? Value)> members) =>
        new(members.Select(one => KeyValuePair.Create(one.Name, Of(one.Value))));

    public static object? ToPlain(this FluidValue value) => ToPlain(value, 0, new WalkBudget());

    private static object? Inner(FluidValue value, int depth, WalkBudget budget)
    {
        budget.Step();
        return ToPlain(value, depth + 1, budget);
    }

    private static object? ToPlain(FluidValue value, int depth, WalkBudget budget) => value switch
    {
        _ when depth > MaxDepth =>
            throw new ArgumentException($"A value nests deeper than {MaxDepth}, or contains itself."),
        StringValue => budget.Count(value.ToStringValue(Invariant)),
        HashValue hash =>
            Plain.ToHash(hash.Members.Select(one => (budget.Count(one.Key), Inner(one.Value, depth, budget)))),
        ArrayValue array => array.Values.Select(item => Inner(item, depth, budget)).ToList(),
        NumberValue when value.Number() is { Scale: 0 } and >= long.MinValue and <= long.MaxValue and var whole =>
            (long)whole,
        NumberValue => value.Number(),
        BooleanValue => value.ToBooleanValue(Invariant),
        DateTimeValue => Plain.Instant(value.Instant()),
        _ => value.IsNil() ? null : value.ToStringValue(Invariant),
    };

    public static string Json(this FluidValue value) => Plain.ToJson(value.ToPlain());

    /// <summary>What an output shows, before escaping. Hashes and arrays show as JSON.</summary>
    public static string Text(this FluidValue value) => value switch
    {
        HashValue or ArrayValue => value.Json(),
        DateTimeValue when value.Instant() is var time => string.Create(
            CultureInfo.InvariantCulture,
            $"{time:yyyy-MM-dd HH:mm:ss} {(time.Offset < TimeSpan.Zero ? '-' : '+')}{time.Offset:hhmm}"),
        _ => value.ToStringValue(Invariant),
    };

    public static decimal Number(this FluidValue value) => value.ToNumberValue(Invariant);

    public static DateTimeOffset Instant(this FluidValue value) => (DateTimeOffset)value.ToObjectValue(Invariant);

    public static string? TextOrNull(this FluidValue value) => value.IsBlank() ? null : value.Text();

    public static bool IsTruthy(this FluidValue value) =>
        value is BooleanValue ? value.ToBooleanValue(Invariant) : !value.IsNil();

    public static bool IsBlank(this FluidValue value) => value switch
    {
        StringValue => string.IsNullOrWhiteSpace(value.ToStringValue(Invariant)),
        HashValue hash => hash.Members.Count == 0,
        ArrayValue array => array.Values.Count == 0,
        _ => value is BlankValue or EmptyValue || !value.IsTruthy(),
    };

    /// <summary>An array's items. Anything else has none.</summary>
    public static IReadOnlyList<FluidValue> Items(this FluidValue value) => (value as ArrayValue)?.Values ?? [];

    /// <summary>A hash's member or an array's item, or else nil.</summary>
    public static FluidValue At(this FluidValue value, FluidValue key) => (value, key) switch
    {
        (HashValue hash, _) => hash[key.Text()],
        (ArrayValue { Values: var items }, NumberValue) when (int)key.Number() is var index =>
            items.ElementAtOrDefault(index < 0 ? items.Count + index : index) ?? NilValue.Instance,
        _ => NilValue.Instance,
    };

    public static FluidValue At(this FluidValue value, string key) => (value as HashValue)?[key] ?? NilValue.Instance;

    /// <summary>A hash as it is, or from its JSON. Anything blank is an empty one.</summary>
    public static HashValue AsHash(this FluidValue value) => value switch
    {
        HashValue hash => hash,
        _ when value.IsBlank() => new HashValue(),
        _ => ParseJson(value) as HashValue ?? throw new ArgumentException("A hash was expected."),
    };

    /// <summary>
    /// Whether it is a hash or an array that was shown and captured, so that all its quotes are escaped.
    /// </summary>
    public static bool IsEscapedWhole(FluidValue value) =>
        value is StringValue { Encode: false } && !value.Text().Contains('"', StringComparison.Ordinal);

    /// <summary>
    /// Captured text has its values escaped for HTML, which is undone here without ending a JSON string.
    /// </summary>
    public static FluidValue ParseJson(FluidValue value) => value switch
    {
        not StringValue => value,
        _ when IsEscapedWhole(value) => Of(Plain.Parse(Sink.UnescapeHtml(value.Text()))),
        StringValue { Encode: false } =>
            Of(Plain.Parse(Sink.UnescapeHtml(value.Text().Replace("&quot;", "\\\"", StringComparison.Ordinal)))),
        _ => Of(Plain.Parse(value.Text())),
    };
}
