using FormKit.Json;
using FormKit.Patterns;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary><c>format</c>, and a validator's regex rules.</summary>
internal sealed class PatternRule(TextPattern pattern, bool mustMatch, Message message) : ItemRule(message)
{
    public static void Read(RuleReader rule)
    {
        rule.RequireFit(
            rule.Field.Shape is { IsText: true } or { Type: AnswerType.Array or AnswerType.Number }, "text");
        bool ignoreCase = rule.Options.Boolean("ignore_case") == true;
        string? forbidden = rule.Options.String("without");
        string? needed = rule.Options.String("with", required: forbidden is null);

        TextPattern? Parse(string? source, string name) =>
            source is null ? null : rule.Compilation.Pattern(source, ignoreCase, rule.Options.PlaceOf(name));

        var checks = new List<PatternRule>();
        if (Parse(needed, "with") is { } with)
        {
            rule.Limits.Patterns.Add(with);
            checks.Add(new PatternRule(with, mustMatch: true, rule.Message("format")));
        }

        if (Parse(forbidden, "without") is { } without)
        {
            checks.Add(new PatternRule(without, mustMatch: false, rule.Message("format")));
        }

        rule.Add(checks);
    }

    public override bool FoldInto(Pipeline.QuickPass pass) => mustMatch && pass.Demand(pattern);

    protected override bool Accepts(JsonSlice value) =>
        pattern.IsMatch(value.IsString ? value.Text : value.Raw) == mustMatch;
}
