namespace FormKit.Records;

/// <summary>The text that every database can keep in an indexed column.</summary>
internal static class StoredKey
{
    public const int MaxLength = 500;

    public static readonly string Rule = $"at most {MaxLength} characters of well-formed text, with no U+0000";

    public static bool IsValid(string? key) =>
        key is null || (key.Length <= MaxLength && !key.Contains('\0') && PlainValue.IsWellFormed(key));

    public static void Check(string? key, string parameter)
    {
        if (!IsValid(key))
        {
            throw new ArgumentException($"A key or name must be {Rule}. Hash text that comes from outside.", parameter);
        }
    }
}
