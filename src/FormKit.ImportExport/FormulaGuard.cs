namespace FormKit.ImportExport;

/// <summary>
/// Keeps a spreadsheet from running a CSV cell, by an apostrophe that can be taken off again exactly.
/// </summary>
internal static class FormulaGuard
{
    public static string Add(string text) => LooksLikeFormula(text) ? $"'{text}" : text;

    public static string Remove(string text) => text is ['\'', ..] && LooksLikeFormula(text) ? text[1..] : text;

    // Text that already has apostrophes gets one more, or removing would change it.
    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart("' ") is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..];
}
