using System.Globalization;
using FormKit.Diagnostics;
using FormKit.Text;

namespace FormKit.Projects.Yaml;

/// <summary>Reads the keys of one mapping, noting each that has the wrong shape.</summary>
internal sealed class YamlMap(Dictionary<string, object?> values, string place, ProblemList problems)
{
    private const int MostKeysCompared = 100;

    private readonly List<string> _known = [];

    /// <summary>Null, with an error noted, if the node is not a mapping.</summary>
    public static YamlMap? Of(object? node, string place, ProblemList problems, string example)
    {
        if (node is Dictionary<string, object?> values)
        {
            return new YamlMap(values, place, problems);
        }

        problems.Error(place, $"This must be a mapping, such as '{example}', with a space after the colon.");
        return null;
    }

    public string PlaceOf(string key) => ProblemList.Join(place, key);

    public string? Text(string key) => Read<string>(key, "text")?.Trim();

    public List<object?>? List(string key) => Read<List<object?>>(key, "a list, whose items each begin with '- '");

    public YamlMap? Map(string key) =>
        Read<Dictionary<string, object?>>(key, "a mapping") is { } inner ? new(inner, PlaceOf(key), problems) : null;

    public long? Whole(string key)
    {
        string? text = Text(key);
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long number))
        {
            return number;
        }

        if (text is not null)
        {
            problems.Error(PlaceOf(key), "This must be a whole number.");
        }

        return null;
    }

    public bool Flag(string key)
    {
        string? word = Text(key)?.ToUpperInvariant();
        if (word is not (null or "TRUE" or "YES" or "ON" or "FALSE" or "NO" or "OFF"))
        {
            problems.Error(PlaceOf(key), "This must be true or false.");
        }

        return word is "TRUE" or "YES" or "ON";
    }

    /// <summary>Call last. Other keys are left alone, since platformOS has some that FormKit has no use for.</summary>
    public void WarnOfMisspellings()
    {
        foreach (string key in values.Keys.Take(MostKeysCompared).Except(_known))
        {
            if (Spelling.Nearest(key.Trim(), _known) is { } meant)
            {
                problems.Warn(PlaceOf(key), $"'{key}' is ignored. Did you mean '{meant}'?");
            }
        }
    }

    private T? Read<T>(string key, string expectation)
        where T : class
    {
        _known.Add(key);
        object? value = values.GetValueOrDefault(key);
        if (value is not (null or T))
        {
            problems.Error(PlaceOf(key), $"This must be {expectation}.");
        }

        return value as T;
    }
}
