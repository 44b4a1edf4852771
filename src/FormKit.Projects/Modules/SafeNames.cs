using System.Text.RegularExpressions;

namespace FormKit.Projects.Modules;

/// <summary>Names that mean one file, inside their folder, on every operating system.</summary>
internal static partial class SafeNames
{
    public const string ModuleRule = "Use up to 64 letters, digits, '-' and '_', and begin with a letter or digit.";

    public static bool IsModule(string name) => Module().IsMatch(name) && !Device().IsMatch(name);

    /// <summary>One part of a path. Windows drops a final dot or space, which also rules out "..".</summary>
    public static bool IsSegment(string name) => Segment().IsMatch(name) && !Device().IsMatch(name);

    /// <summary>Editors' and version control's own files, which no project reads.</summary>
    public static bool IsHidden(string name) => name.StartsWith('.') && IsSegment(name);

    /// <summary>Makes a name from outside fit to be shown.</summary>
    public static string Show(string name) => string.Concat(name.Take(200).Select(c => char.IsControl(c) ? '?' : c));

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9_-]{0,63}\z")]
    private static partial Regex Module();

    [GeneratedRegex(@"\A[^\p{Cc}\\/:*?""<>|]{1,200}(?<![. ])\z")]
    private static partial Regex Segment();

    [GeneratedRegex(@"\A(con|prn|aux|nul|com[0-9]|lpt[0-9]) *(\.|\z)", RegexOptions.IgnoreCase, "")]
    private static partial Regex Device();
}
