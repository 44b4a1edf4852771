using System.Text;

namespace FormKit.Records.Storage;

/// <summary>The one meaning of "ignoring case", whatever a database's locale: Unicode's simple case mapping.</summary>
public static class CaseFolding
{
    /// <summary>Maps each character to one that stands for all its cases.</summary>
    public static string Fold(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return text.ToUpperInvariant().ToLowerInvariant();
    }

    /// <summary>
    /// Each character that folds to another one which occurs in the folded texts, and what it folds to. Replacing just
    /// these lets a database match the texts with no case tables of its own.
    /// </summary>
    public static (string From, string To) ReplacementsFor(IEnumerable<string> folded)
    {
        var from = new StringBuilder();
        var to = new StringBuilder();
        foreach (Rune target in folded.SelectMany(text => text.EnumerateRunes()).Distinct())
        {
            foreach (string source in Cases.ByFolded[target.ToString()])
            {
                from.Append(source);
                to.Append(target.ToString());
            }
        }

        return (from.ToString(), to.ToString());
    }

    private static class Cases
    {
        /// <summary>Only the first two planes hold letters that have cases.</summary>
        private const int CasedCodePoints = 0x20000;

        public static readonly ILookup<string, string> ByFolded = Enumerable.Range(0, CasedCodePoints)
            .Where(Rune.IsValid)
            .Select(char.ConvertFromUtf32)
            .Where(character => Fold(character) != character)
            .ToLookup(Fold, StringComparer.Ordinal);
    }
}
