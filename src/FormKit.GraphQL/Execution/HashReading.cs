namespace FormKit.GraphQL;

/// <summary>Reads arguments. A member that is missing reads as one that is null.</summary>
internal static class HashReading
{
    public static object? Value(this Hash? hash, string name) => hash?.GetValueOrDefault(name);

    /// <summary>The first of these members that has a value, as text.</summary>
    public static string? Text(this Hash? hash, params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            if (hash.Value(name) is { } value)
            {
                return Plain.ToText(value);
            }
        }

        return null;
    }

    public static bool IsTrue(this Hash? hash, string name) => hash.Value(name) is true or "true";

    public static Hash? Child(this Hash? hash, string name) => hash.Value(name) as Hash;

    public static IEnumerable<Hash> Children(this Hash? hash, string name) =>
        (hash.Value(name) as List<object?> ?? []).OfType<Hash>();

    public static string[]? Texts(this Hash? hash, string name) => hash.Value(name) switch
    {
        null => null,
        List<object?> list => [.. list.OfType<object>().Select(Plain.ToText)],
        var one => [Plain.ToText(one)],
    };
}
