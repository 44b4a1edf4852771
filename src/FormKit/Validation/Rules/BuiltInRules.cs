using System.Text.Json;
using FormKit.Json;
using FormKit.Validation.Pipeline;

namespace FormKit.Validation.Rules;

/// <summary>Reads a <c>validation</c> object: the one vocabulary of built-in rules.</summary>
internal static class BuiltInRules
{
    // A rule's short form, such as "mask": "999", stands for the option named here.
    private static readonly (string Name, string? ShortFor, Action<RuleReader> Read)[] Vocabulary =
    [
        ("presence", null, PresenceRule.Read),
        ("length", null, LengthRule.Read),
        ("numericality", null, NumberRule.Read),
        ("format", "with", PatternRule.Read),
        ("mask", "with", MaskRule.Read),
        ("email", null, EmailRule.Read),
        ("inclusion", "in", rule => ListRule.Read(rule, included: true)),
        ("exclusion", "in", rule => ListRule.Read(rule, included: false)),
        ("date", null, rule => DateRule.Read(rule, byDay: true)),
        ("datetime", null, rule => DateRule.Read(rule, byDay: false)),
        ("file_content_type", "allow", FileTypeRule.Read),
        ("file_size", "maximum", FileSizeRule.Read),
        ("geometry", null, GeometryRule.Read),
        ("compare", null, CompareRule.Read),
        ("formula", "holds", FormulaRule.Read),
        ("distinct", "by", DistinctRule.Read),
        ("confirmation", null, ConfirmationRule.Read),
        ("unique", null, UniqueRule.Read),
    ];

    public static void Read(JsonElement validation, string place, FieldDraft field, RuleCompilation compilation)
    {
        var rules = new ObjectReader(validation, place, compilation.Problems);
        foreach ((string name, string? shortFor, Action<RuleReader> read) in Vocabulary)
        {
            JsonElement? written = rules.Any(name);
            if (written is { ValueKind: JsonValueKind.False } && name == "presence")
            {
                field.Presence = null;
            }

            foreach ((JsonElement options, string at) in Expand(written, shortFor, rules.PlaceOf(name)))
            {
                var rule = new RuleReader(
                    name, new ObjectReader(options, at, compilation.Problems), field, compilation);
                if (rule.Options.IsObject)
                {
                    read(rule);
                    rule.Options.RefuseRest();
                }
            }
        }

        rules.RefuseRest();
    }

    // An array of objects is the rule several times, for instance under different conditions.
    private static IEnumerable<(JsonElement Options, string Place)> Expand(
        JsonElement? written,
        string? shortFor,
        string place) =>
        written switch
        {
            null or { ValueKind: JsonValueKind.False } => [],
            { ValueKind: JsonValueKind.True } => [(JsonElement.Parse("{}"), place)],
            { ValueKind: JsonValueKind.Array } list
                when list.EnumerateArray().FirstOrDefault().ValueKind == JsonValueKind.Object => list.EnumerateArray()
                .Select((options, at) => (options, $"{place}.{at}")),
            { ValueKind: not JsonValueKind.Object } value when shortFor is not null =>
                [(JsonElement.Parse($"{{\"{shortFor}\":{JsonOutput.ToText(value.WriteTo)}}}"), place)],
            { } options => [(options, place)],
        };
}
