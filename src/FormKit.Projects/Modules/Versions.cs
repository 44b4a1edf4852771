using System.Text.RegularExpressions;
using NpmRange = SemanticVersioning.Range;
using NpmVersion = SemanticVersioning.Version;

namespace FormKit.Projects.Modules;

/// <summary>Semantic versions and npm's ranges, kept as the text that files hold.</summary>
internal static partial class Versions
{
    public const string Any = "*";

    private const int MaxLength = 200;

    /// <summary>A version in this form is also safe as a folder's name.</summary>
    public static bool IsVersion(string text) =>
        text.Length <= MaxLength && Plain().IsMatch(text) && NpmVersion.TryParse(text, out _);

    public static bool IsRange(string text) => text.Length <= MaxLength && NpmRange.TryParse(text, out _);

    public static bool IsExact(string range) => IsVersion(range.TrimStart('=', 'v', ' '));

    public static bool Satisfies(string version, string range) => IsVersion(version) && Test(range)(version);

    public static Func<string, bool> Test(string range)
    {
        var parsed = new NpmRange(range);
        return version => parsed.IsSatisfied(new NpmVersion(version));
    }

    /// <summary>Parses versions once, to give the positions of those within each of many ranges.</summary>
    public static Func<string, IEnumerable<int>> Matcher(string[] versions)
    {
        NpmVersion[] parsed = Array.ConvertAll(versions, version => new NpmVersion(version));
        return text =>
        {
            var range = new NpmRange(text);
            return Enumerable.Range(0, parsed.Length).Where(position => range.IsSatisfied(parsed[position]));
        };
    }

    public static string[] HighestFirst(IEnumerable<string> versions) =>
    [
        .. versions.Distinct().OrderByDescending(version => new NpmVersion(version))
            .ThenByDescending(version => version, StringComparer.Ordinal),
    ];

    /// <summary>The range of all that is compatible with a version. Below 1.0.0, that is its minor or patch.</summary>
    public static string Compatible(string version) => new NpmVersion(version) switch
    {
        { Major: > 0 and var major } => $"^{major}.0.0",
        { Minor: > 0 and var minor } => $"^0.{minor}.0",
        { Patch: var patch } => $"^0.0.{patch}",
    };

    /// <summary>
    /// The next major, minor or patch version, or a given one. A prerelease first becomes its own release.
    /// </summary>
    public static string After(string version, string step)
    {
        var now = new NpmVersion(version);
        return (step, now.IsPreRelease, now.Minor, now.Patch) switch
        {
            ("major", true, 0, 0) or ("minor", true, _, 0) or ("patch", true, _, _) => now.BaseVersion().ToString(),
            ("major", _, _, _) => $"{now.Major + 1}.0.0",
            ("minor", _, _, _) => $"{now.Major}.{now.Minor + 1}.0",
            ("patch", _, _, _) => $"{now.Major}.{now.Minor}.{now.Patch + 1}",
            _ when !IsVersion(step) => throw new ModuleException(
                $"'{SafeNames.Show(step)}' is no version. Write major, minor, patch, or one such as 2.0.0."),
            _ => new NpmVersion(step) > now
                ? step
                : throw new ModuleException($"The version must be higher than {version}."),
        };
    }

    [GeneratedRegex(@"\A[0-9]+\.[0-9]+\.[0-9]+(-[0-9A-Za-z.-]+)?(\+[0-9A-Za-z.-]+)?\z")]
    private static partial Regex Plain();
}
