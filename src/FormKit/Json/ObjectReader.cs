using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Text;

namespace FormKit.Json;

/// <summary>
/// Reads one object of a definition. A wrong property becomes a problem and reads as absent, so that reading goes on.
/// </summary>
internal sealed class ObjectReader
{
    private readonly JsonElement _element;
    private readonly List<string> _known = [];
    private readonly List<string> _misfits = [];

    public ObjectReader(JsonElement element, string place, ProblemList problems)
    {
        _element = element;
        Place = place;
        Problems = problems;
        if (!IsObject)
        {
            problems.Error(place, $"Expected an object, but found {Describe(element)}.");
        }
    }

    public string Place { get; }

    public ProblemList Problems { get; }

    public bool IsObject => _element.ValueKind == JsonValueKind.Object;

    public static string Describe(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => "an array",
        JsonValueKind.String => "a string",
        JsonValueKind.Number => "a number",
        JsonValueKind.True or JsonValueKind.False => "a boolean",
        _ => "null",
    };

    public static string ReadText(JsonElement value, string place, ProblemList problems)
    {
        if (value.ValueKind != JsonValueKind.String)
        {
            problems.Error(place, $"Expected a string, but found {Describe(value)}.");
        }

        return value.ToString();
    }

    public string PlaceOf(string name) => ProblemList.Join(Place, name);

    public void Error(string name, string message) => Problems.Error(PlaceOf(name), message);

    /// <summary>The property's value; null where it is absent or JSON null.</summary>
    public JsonElement? Any(string name, bool required = false)
    {
        _known.Add(name);
        if (IsObject && _element.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null)
        {
            return value;
        }

        if (required && IsObject)
        {
            Error(name, $"'{name}' is required. Add it.");
        }

        return null;
    }

    public string? String(string name, bool required = false) =>
        OfKind(name, JsonValueKind.String, "a string", required)?.GetString();

    public bool? Boolean(string name) => Any(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.True } => true,
        { ValueKind: JsonValueKind.False } => false,
        { } other => Wrong<bool>(name, "true or false", other),
    };

    /// <summary>
    /// Reads a property whose name an earlier release kept as unknown. A value that does not fit stays unknown, with a
    /// warning, so that flows which loaded then still do.
    /// </summary>
    public T? Later<T>(string name, Func<ObjectReader, string, T?> read)
    {
        var trial = new ProblemList();
        if (IsObject && _element.TryGetProperty(name, out _))
        {
            read(new ObjectReader(_element, Place, trial), name);
        }

        if (trial.All.FirstOrDefault(problem => problem.Severity == IssueSeverity.Error) is not { } wrong)
        {
            return read(this, name);
        }

        _misfits.Add(name);
        Problems.Warn(wrong.Place, $"{wrong.Message} It is ignored.");
        return default;
    }

    public bool? LaterBoolean(string name) => Later(name, (reader, _) => reader.Boolean(name));

    public string? LaterString(string name) => Later(name, (reader, _) => reader.String(name));

    /// <summary>A number of at most 15 digits before the point.</summary>
    public decimal? Number(string name) => Any(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Number } number when number.TryGetDecimal(out decimal value) && Math.Abs(value) < 1e15m =>
            value,
        { } other => Wrong<decimal>(name, "a number of at most 15 digits", other),
    };

    public int? Count(string name) => Any(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Number } number
            when number.TryGetDecimal(out decimal count) && count is >= 0 and <= int.MaxValue && count % 1 == 0 =>
            (int)count,
        { } other => Wrong<int>(name, "a whole number from 0", other),
    };

    public TimeSpan? Seconds(string name, int most) => Any(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Number } number
            when number.TryGetDouble(out double seconds) && seconds >= 0.001 && seconds <= most =>
            TimeSpan.FromSeconds(seconds),
        { } other => Wrong<TimeSpan>(name, $"a number of seconds from 0.001 to {most}", other),
    };

    /// <summary>Reads one of an enum's names, in any letter case.</summary>
    public T? Word<T>(string name, bool required = false)
        where T : struct, Enum
    {
        if (String(name, required) is not { } word)
        {
            return null;
        }

        string[] words = [.. Enum.GetNames<T>().Select(known => known.ToLowerInvariant())];
        if (words.Contains(word, StringComparer.OrdinalIgnoreCase))
        {
            return Enum.Parse<T>(word, ignoreCase: true);
        }

        Error(name, $"'{word}' is not known here. Use one of: {string.Join(", ", words)}.");
        return null;
    }

    public JsonElement? OfKind(string name, JsonValueKind kind, string expected, bool required = false) =>
        Any(name, required) switch
        {
            { } value when value.ValueKind != kind => Wrong<JsonElement>(name, expected, value),
            var value => value,
        };

    public T? Object<T>(string name, Func<ObjectReader, T> read)
        where T : class =>
        OfKind(name, JsonValueKind.Object, "an object") is { } value
            ? read(new ObjectReader(value, PlaceOf(name), Problems))
            : null;

    public IReadOnlyList<T>? Objects<T>(string name, Func<ObjectReader, T> read, bool required = false) =>
        OfKind(name, JsonValueKind.Array, "an array", required)?.EnumerateArray()
            .Select((item, index) => read(new ObjectReader(item, ProblemList.Join(PlaceOf(name), index), Problems)))
            .ToImmutableArray();

    public IReadOnlyList<string>? Strings(string name, bool required = false)
    {
        if (OfKind(name, JsonValueKind.Array, "an array of strings", required) is not { } array)
        {
            return null;
        }

        if (array.EnumerateArray().All(item => item.ValueKind == JsonValueKind.String))
        {
            return array.EnumerateArray().Select(item => item.GetString()!).ToImmutableArray();
        }

        Error(name, "Expected an array of strings, but it holds something else.");
        return null;
    }

    /// <summary>Reads an object whose keys the author chooses, keeping their order.</summary>
    public IReadOnlyDictionary<string, T>? Map<T>(string name, Func<JsonElement, string, T> read) =>
        OfKind(name, JsonValueKind.Object, "an object") is { } map ? ReadMap(map, PlaceOf(name), read) : null;

    public IReadOnlyDictionary<string, string>? Texts(string name) =>
        Map(name, (value, place) => ReadText(value, place, Problems));

    public static IReadOnlyDictionary<string, T> ReadMap<T>(
        JsonElement map,
        string place,
        Func<JsonElement, string, T> read) =>
        new ReadOnlyDictionary<string, T>(new OrderedDictionary<string, T>(map.EnumerateObject().Select(entry =>
            KeyValuePair.Create(entry.Name, read(entry.Value, ProblemList.Join(place, entry.Name))))));

    /// <summary>What was not read, to be written back unchanged. Warns of what looks like a misspelling.</summary>
    public IReadOnlyDictionary<string, JsonElement>? Rest()
    {
        OrderedDictionary<string, JsonElement>? rest = null;
        foreach (JsonProperty property in Properties())
        {
            bool known = _known.Contains(property.Name);
            if (!known && !_misfits.Contains(property.Name) && Spelling.Nearest(property.Name, _known) is { } nearest)
            {
                Problems.Warn(PlaceOf(property.Name), $"'{property.Name}' is not used. Did you mean '{nearest}'?");
            }

            if (!known || property.Value.ValueKind == JsonValueKind.Null)
            {
                (rest ??= []).Add(property.Name, property.Value);
            }
        }

        return rest is null ? null : new ReadOnlyDictionary<string, JsonElement>(rest);
    }

    /// <summary>For objects in which an ignored property would switch a check off unseen.</summary>
    public void RefuseRest()
    {
        foreach (JsonProperty property in Properties().Where(property => !_known.Contains(property.Name)))
        {
            string hint = Spelling.Hint(property.Name, _known);
            string mend = hint.Length > 0 ? hint : $" Use one of: {string.Join(", ", _known.Distinct())}.";
            Error(property.Name, $"'{property.Name}' is not known here.{mend}");
        }
    }

    private JsonProperty[] Properties() => IsObject ? [.. _element.EnumerateObject()] : [];

    private T? Wrong<T>(string name, string expected, JsonElement found)
        where T : struct
    {
        string shown = found.ValueKind == JsonValueKind.Number ? found.GetRawText() : Describe(found);
        Error(name, $"Expected {expected}, but found {shown}.");
        return null;
    }
}
