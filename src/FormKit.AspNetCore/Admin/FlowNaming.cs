using System.Text.RegularExpressions;

namespace FormKit.AspNetCore.Admin;

/// <summary>Makes a flow's name from its label.</summary>
internal static partial class FlowNaming
{
    private const int LongestSlug = 80;

    /// <summary>The names to try in turn: the label's own, and then that with each number from 2.</summary>
    public static IEnumerable<string> From(string label)
    {
        string words = string.Concat(Separator().Replace(label.ToLowerInvariant(), "-").Take(LongestSlug)).Trim('-');
        string first = words.Length > 0 ? words : "flow";
        return Enumerable.Range(2, int.MaxValue - 2).Select(number => $"{first}-{number}").Prepend(first);
    }

    [GeneratedRegex(@"[^\p{L}\p{M}\p{N}]+")]
    private static partial Regex Separator();
}
