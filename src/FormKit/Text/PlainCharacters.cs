namespace FormKit.Text;

/// <summary>Counts characters as people see them, quickly, in the scripts where none joins another.</summary>
internal static class PlainCharacters
{
    /// <param name="utf8">Valid UTF-8 with no line break.</param>
    /// <returns>The count, or -1 for text that has any other script or a combining mark.</returns>
    public static int Count(ReadOnlySpan<byte> utf8)
    {
        if (System.Text.Ascii.IsValid(utf8))
        {
            return utf8.Length;
        }

        int count = 0;
        foreach (byte part in utf8)
        {
            // The first bytes of U+0000 to U+02FF, of Greek and basic Cyrillic, and of U+4000 to U+9FFF.
            if (part is not (< 0xCC or (>= 0xCE and <= 0xD1) or (>= 0xE4 and <= 0xE9)))
            {
                return -1;
            }

            count += part is >= 0x80 and < 0xC0 ? 0 : 1;
        }

        return count;
    }
}
