using System.Text;
using System.Text.Json;
using FormKit.Conditions;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Shapes;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary>
/// <c>unique</c>. Validation only notes the value, and catches a repeat within one submission; the commit claims it.
/// </summary>
internal sealed class UniqueRule(ValuePath[] scope, bool ignoreCase, Message message) : Check
{
    public static void Read(RuleReader rule)
    {
        IReadOnlyList<string> scope = rule.Options.Any("scope") is { ValueKind: JsonValueKind.String } one
            ? [one.GetString()!]
            : rule.Options.Strings("scope") ?? [];
        bool caseSensitive = rule.Options.Boolean("case_sensitive") ?? rule.Field.Shape != FormattedText.Email;
        if (rule.Field.IsVirtual)
        {
            rule.Error("A virtual answer is never stored, so it cannot be unique. Remove one of the two.");
        }

        rule.AddCross(() => new UniqueRule(
            [.. scope.Select(key => rule.Compilation.Bind(key, rule.Options.PlaceOf("scope")))],
            !caseSensitive,
            rule.Message("taken")));
    }

    public override void Run(ValidationRun run, Field field, JsonSlice value)
    {
        if (run.Invalid[field.Slot])
        {
            return;
        }

        string own = Canonical(field, value, run);
        string text = string.Join(
            ',',
            [
                ignoreCase ? own.ToUpperInvariant() : own,
                .. scope.Select(path => Canonical(run.FieldAt(path.Slot), path.Read(run.Slots), run)),
            ]);
        string key = run.Item is { } item ? $"{item.Pattern}.{field.Key}" : field.Key;
        var unique = new UniqueValue(key, Compose(text), field.Word(message, run.NameOf(field), run));
        if (!run.UniqueValues.TryAdd((key, unique.Value), unique))
        {
            run.Report(field, message);
        }
    }

    // One instant has many spellings.
    private static string Canonical(Field? field, JsonSlice value, ValidationRun run) =>
        field?.Shape.Type == AnswerType.DateTime
        && value.IsString
        && Dates.IsoDates.ReadInstant(value.Text, run.Environment.TimeZone) is { } instant
            ? FormattableString.Invariant($"@{instant.UtcTicks}")
            : JsonOrder.Canonical(value);

    // An é typed as one character or as two is the same name. Normalize throws on the non-character U+FFFE.
    private static string Compose(string text) => text.Replace('\uFFFE', '\uFFFD').Normalize(NormalizationForm.FormC);
}
