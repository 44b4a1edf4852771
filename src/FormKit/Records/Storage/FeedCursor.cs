using System.Globalization;

namespace FormKit.Records.Storage;

/// <summary>
/// A place in the feed of jobs: every job up to this id has been seen. Readers keep it, so it never changes.
/// </summary>
internal static class FeedCursor
{
    private const char Prefix = 'j';

    public static string Write(long id) => Prefix + id.ToString(CultureInfo.InvariantCulture);

    public static long Read(string? cursor) => cursor switch
    {
        null => 0,
        [Prefix, .. var digits] when long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long id)
            => id,
        _ => throw new FormatException("This is not a cursor of the feed. Pass the one that the last read gave."),
    };
}
