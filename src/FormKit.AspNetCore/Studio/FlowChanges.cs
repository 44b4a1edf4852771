using System.Text.Json.Nodes;
using FormKit.Flows;
using FormKit.Flows.Content;
using static FormKit.AspNetCore.Studio.FlowOutline;

namespace FormKit.AspNetCore.Studio;

/// <summary>Says in words how one revision differs from another.</summary>
internal sealed class FlowChanges
{
    private static readonly Dictionary<string, string> Words = new()
    {
        ["label"] = "text",
        ["help"] = "help",
        ["enabledWhen"] = "condition",
        ["requiredWhen"] = "condition for requiring it",
        ["validation"] = "rules",
        ["validators"] = "saved validators",
        ["default"] = "default answer",
        ["formula"] = "formula",
        ["options"] = "options",
        ["choices"] = "choices",
        ["redirects"] = "redirects",
        ["repeat"] = "repeating",
        ["variables"] = "variables",
        ["translations"] = "translations",
        ["messages"] = "messages",
        ["language"] = "language",
        ["notifications"] = "notifications",
        ["opensAt"] = "opening time",
        ["closesAt"] = "closing time",
        ["maxSubmissions"] = "limit on submissions",
        ["closedMessage"] = "message when closed",
        ["humanCheck"] = "human check",
        ["retention"] = "retention",
        ["timeZone"] = "time zone",
        ["theme"] = "look",
    };

    private readonly Dictionary<Part, Part> _earlier = [];

    public FlowChanges(FlowContent before, FlowContent after)
    {
        (var old, var now) = (new FlowOutline(before), new FlowOutline(after));
        Match(old.Questions, now.Questions, one => one.Key, one => $"{one.Type} {one.Title}",
            one => one.Key is null ? $"{one.Type}" : null);
        MatchOwners(old.Steps, now.Steps, now.Questions);
        MatchOwners(old.Groups, now.Groups, now.Steps);
        Compare("group", old.Groups, now.Groups);
        Compare("step", old.Steps, now.Steps);
        Compare("question", old.Questions, now.Questions);
        SayRest(
            "the form", Differences(old.Settings, now.Settings).Select(name => name == "label" ? "title" : Word(name)));
        if (after.Retention?.SubmissionDays is { } days && days < (before.Retention?.SubmissionDays ?? int.MaxValue))
        {
            Effects.Add(new($"Submissions will be erased {Counted(days, "day")} after their last change."));
        }
    }

    public List<string> Sentences { get; } = [];

    public List<Effect> Effects { get; } = [];

    /// <summary>Describes a form that has no earlier revision.</summary>
    public static string Introduce(FlowContent content)
    {
        var outline = new FlowOutline(content);
        int questions = outline.Questions.Count(one => one.Key is not null);
        return $"The form is new, with {Counted(questions, "question")} in {Counted(outline.Steps.Count, "step")}.";
    }

    private static string Counted(int number, string noun) => $"{number} {noun}{(number == 1 ? "" : "s")}";

    private static string Word(string name) => Words.GetValueOrDefault(name) ?? $"setting “{name}”";

    private static string Listed(string[] words) =>
        words is [.. { Length: > 0 } first, var last] ? $"{string.Join(", ", first)} and {last}" : words[0];

    private static bool IsOn(JsonNode? node) => JsonNode.DeepEquals(node, true);

    private static string KindOf(Part question) =>
        question.Type!.Value.Title()
            .ToLowerInvariant() + (IsOn(question.Node["options"]?["multiSelect"]) ? " (several)" : "");

    private static IEnumerable<string> ValuesOf(Part question) =>
        Children(question.Node, "choices").Select(choice => choice["value"]?.ToJsonString(WebJson.Options) ?? "");

    /// <summary>Pairs the parts that are still unpaired, by each of the signs in turn.</summary>
    private void Match(List<Part> old, List<Part> now, params Func<Part, string?>[] signs)
    {
        foreach (Func<Part, string?> signOf in signs)
        {
            var free = old.Except(_earlier.Values).GroupBy(signOf).Where(alike => alike.Key is not null)
                .ToDictionary(alike => alike.Key!, alike => new Queue<Part>(alike));
            foreach (Part part in now.Where(one => !_earlier.ContainsKey(one)))
            {
                if (signOf(part) is { } sign && free.GetValueOrDefault(sign)?.TryDequeue(out Part? twin) == true)
                {
                    _earlier[part] = twin;
                }
            }
        }
    }

    /// <summary>Pairs steps or groups by their id or label, and then by what they hold.</summary>
    private void MatchOwners(List<Part> old, List<Part> now, List<Part> held)
    {
        Match(old, now, one => one.Node["id"].Text(),
            one => one.Node["label"].Text() is { Length: > 0 } label ? label : null);
        HashSet<Part> free = [.. old.Except(_earlier.Values)];
        foreach (Part part in held)
        {
            if (part.Owner is { Type: null } owner && !_earlier.ContainsKey(owner)
                && _earlier.GetValueOrDefault(part)?.Owner is { } twin && free.Remove(twin))
            {
                _earlier[owner] = twin;
            }
        }

        Match(old, now, one => one.Title);
    }

    private void Compare(string noun, List<Part> old, List<Part> now)
    {
        foreach (Part gone in old.Except(_earlier.Values))
        {
            Sentences.Add($"The {noun} {gone} is removed.");
            if (gone.Key is { } key)
            {
                Effects.Add(
                    new($"Earlier answers to {gone} stay in their submissions.", $"will no longer carry “{key}”."));
            }
        }

        List<Part> stayed = [];
        foreach (Part part in now)
        {
            if (!_earlier.TryGetValue(part, out Part? twin))
            {
                Sentences.Add($"The {noun} {part} is added{(part.Type is null ? "" : $" to {part.Owner}")}.");
                continue;
            }

            if (part.Owner is null || _earlier.GetValueOrDefault(part.Owner) == twin.Owner)
            {
                stayed.Add(part);
            }
            else
            {
                Sentences.Add($"The {noun} {part} moves to {part.Owner}.");
            }

            ComparePart($"the {noun} {part}", twin, part);
        }

        var places = old.Index().ToDictionary(one => one.Item, one => one.Index);
        Sentences.AddRange(stayed.GroupBy(part => part.Owner, part => places[_earlier[part]])
            .Where(order => !order.SequenceEqual(order.Order()))
            .Select(order => $"The {noun}s{(order.Key is null ? "" : $" in {order.Key}")} have a new order."));
    }

    private void ComparePart(string name, Part old, Part now)
    {
        string subject = $"T{name[1..]}";
        if (old.Key != now.Key && (old.Key, now.Key) is ({ } from, { } to))
        {
            Sentences.Add($"The key of {name} changes from “{from}” to “{to}”.");
            Effects.Add(
                new($"Earlier answers to {now} stay under “{from}”.", $"will carry “{to}” instead of “{from}”."));
        }

        if (now.Type is not null && KindOf(old) != KindOf(now))
        {
            Sentences.Add($"{subject} changes from {KindOf(old)} to {KindOf(now)}.");
            Effects.Add(
                new($"Earlier answers to {now} keep their old type.", $"may carry another type of value for {now}."));
        }
        else if (ValuesOf(old).Except(ValuesOf(now)).ToArray() is [_, ..] lost)
        {
            Effects.Add(new(
                $"Earlier answers to {now} may hold {Listed(lost)}, which it no longer offers.",
                $"will no longer carry {Listed(lost)} for {now}."));
        }

        (string Name, string On, string Off)[] flags =
        [
            ("optional", "is now optional", "is now required"),
            ("readOnly", "is now read-only", "can now be changed"),
            ("virtual", "is no longer stored", "is now stored"),
            ("terminal", "now ends the form", "no longer ends the form"),
            ("savePoint", "now tells webhooks when it is passed", "no longer tells webhooks when it is passed"),
        ];
        Sentences.AddRange(flags.Where(flag => IsOn(old.Node[flag.Name]) != IsOn(now.Node[flag.Name]))
            .Select(flag => $"{subject} {(IsOn(now.Node[flag.Name]) ? flag.On : flag.Off)}."));
        if (IsOn(now.Node["virtual"]) && !IsOn(old.Node["virtual"]))
        {
            Effects.Add(new(null, $"will no longer carry “{now.Key}”."));
        }

        SayRest(name, Differences(old.Node, now.Node).Except(["type", "schemaKey", .. flags.Select(flag => flag.Name)])
            .Select(Word));
    }

    private void SayRest(string name, IEnumerable<string> changed)
    {
        if (changed.ToArray() is [_, ..] words)
        {
            Sentences.Add($"You changed the {Listed(words)} of {name}.");
        }
    }

    /// <summary>What a change means for earlier answers, as a sentence, and for webhooks, as the end of one.</summary>
    internal sealed record Effect(string? OnAnswers, string? OnWebhooks = null);
}
