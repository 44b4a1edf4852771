using System.Text.RegularExpressions;
using Fluid;
using FormKit.Flows;
using FormKit.Flows.Showing;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace FormKit.Email.Templates;

/// <summary>
/// A parsed template. Its front matter is read as YAML before any value is put in, so no value can add a key.
/// </summary>
internal sealed partial record EmailTemplate
{
    public const string AttachKey = "attach";

    private static readonly FluidParser Parser = new(new FluidParserOptions { AllowLiquidTag = true });
    private static readonly string[] Known = [.. AddressList.Keys, "subject", "layout"];
    private static readonly string[] Controls = ["layout_path", "delay", "enabled", "trigger_condition"];

    // platformOS keeps these for the author.
    private static readonly string[] Notes = ["name", "metadata"];

    public IReadOnlyDictionary<string, IFluidTemplate> Fields { get; private init; } =
        new Dictionary<string, IFluidTemplate>();

    /// <summary>Null for a site's template, whose Liquid the site reads.</summary>
    public IFluidTemplate? Body { get; private init; }

    /// <summary>The text of each field, before it was parsed as Liquid.</summary>
    public required IReadOnlyDictionary<string, string> Sources { get; init; }

    /// <summary>The keys of the front matter that have no effect.</summary>
    public required IReadOnlyList<string> UnknownKeys { get; init; }

    /// <summary>The questions whose uploads a notification attaches; <c>true</c> stands for all.</summary>
    public required IReadOnlyList<string> Attach { get; init; }

    /// <summary>Says that a key has no effect, or gives null for one that has.</summary>
    public static string? WarnOf(string key)
    {
        string[] known = [.. Known, AttachKey, .. Controls, .. Notes];
        return known.Contains(key)
            ? null
            : $"This key has no effect.{Text.Spelling.Hint(key, known)} The front matter takes {string.Join(", ", known)}.";
    }

    /// <summary>Says that a key is a slip for one that has an effect, which a template is refused for.</summary>
    public static string? FindMisspelling(string key) =>
        WarnOf(key) is not null && Text.Spelling.Nearest(key, Known) is { } meant
            ? $"'{key}' is not known. Did you mean '{meant}'?"
            : null;

    /// <summary>The names in the value of <c>attach</c>.</summary>
    public static string[] ReadAttach(string value) =>
        value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A warning for each name in <c>attach</c> that is none of a flow's questions for a file.</summary>
    public static IEnumerable<string> WarnOfAttach(IEnumerable<string> attach, Flow flow) => attach
        .Where(named => !bool.TryParse(named, out _) && !FileKeys(flow.Fields).Any(key => Covers(named, key)))
        .Select(named =>
            $"'{named}' is no question for a file. Write true for all uploads, or the keys of such questions.");

    /// <summary>Whether the uploads of an answer, such as <c>kids[1].photo</c>, are attached.</summary>
    public bool Attaches(string key)
    {
        string question = Position().Replace(key, "");
        return Attach.Any(named => named.Equals(bool.TrueString, StringComparison.OrdinalIgnoreCase)
            || Covers(named, question));
    }

    /// <exception cref="EmailException">Its YAML or Liquid is malformed.</exception>
    public static EmailTemplate Parse(string name, string source)
    {
        Match matter = FrontMatter().Match(source);
        EmailTemplate front = OfFront(name, ReadYaml(name, matter.Groups["yaml"].Value).ToDictionary(
            one => one.Key,
            one => TextOf(one.Value)
                ?? (IsLiquid(one.Key) ? throw Fault(name, $"Put the Liquid of '{one.Key}' in quotes.") : "")));
        return front with
        {
            Fields = front.Sources.ToDictionary(one => one.Key, one => ParseLiquid($"{name}, '{one.Key}'", one.Value)),
            Body = ParseLiquid(name, source[matter.Length..]),
        };
    }

    /// <exception cref="EmailException">A key is misspelled.</exception>
    public static EmailTemplate OfFront(string name, IReadOnlyDictionary<string, string> front) =>
        front.Keys.Select(FindMisspelling).FirstOrDefault(fault => fault is not null) is { } slip
            ? throw Fault(name, slip)
            : new()
            {
                Sources = front.Where(one => IsLiquid(one.Key)).ToDictionary(),
                UnknownKeys = [.. front.Keys.Where(key => WarnOf(key) is not null)],
                Attach = ReadAttach(front.GetValueOrDefault(AttachKey, "")),
            };

    private static bool IsLiquid(string key) => Known.Contains(key) || Controls.Contains(key);

    private static bool Covers(string named, string question) =>
        $"{question}.".StartsWith($"{named}.", StringComparison.Ordinal);

    private static IEnumerable<string> FileKeys(IEnumerable<FlowField> fields) => fields.SelectMany(field =>
        ShownFile.AreAskedBy(field) ? [field.Key] : FileKeys(field.Children).Select(key => $"{field.Key}.{key}"));

    [GeneratedRegex(@"\[[0-9]+\]")]
    private static partial Regex Position();

    [GeneratedRegex(@"\A\s*---[ \t]*\n(?<yaml>(?:.*\n)*?)---[ \t]*(?:\n|\z)")]
    private static partial Regex FrontMatter();

    private static IEnumerable<(string Key, YamlNode Value)> ReadYaml(string name, string yaml)
    {
        try
        {
            var stream = new YamlStream();
            stream.Load(new StringReader(yaml));
            return stream.Documents.FirstOrDefault()?.RootNode switch
            {
                null => [],
                YamlMappingNode map => map.Children.Select(entry => (TextOf(entry.Key) ?? "", entry.Value)),
                _ => throw Fault(name, "The front matter must be lines such as 'subject: Hello'."),
            };
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            throw Fault(name, $"The front matter is not valid YAML; Liquid in it needs quotes. {error.Message}");
        }
    }

    private static string? TextOf(YamlNode node) => node switch
    {
        YamlScalarNode scalar => scalar.Value ?? "",
        YamlSequenceNode list when list.All(item => item is YamlScalarNode) => string.Join(',', list.Select(TextOf)),
        _ => null,
    };

    private static IFluidTemplate ParseLiquid(string name, string source) =>
        Parser.TryParse(source, out IFluidTemplate? template, out string? error)
            ? template
            : throw Fault(name, error.ReplaceLineEndings(" "));

    private static EmailException Fault(string name, string message) => new($"Email template {name}: {message}");
}
