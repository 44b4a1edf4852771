using System.Text.Json;
using FormKit.Conditions;
using FormKit.Json;
using FormKit.Validation.Dates;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Shapes;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary><c>compare</c>: against another answer, and skipped while that one is missing or invalid.</summary>
internal sealed class CompareRule(Comparison comparison, ValuePath other, bool byTime, Message message) : Check
{
    public ValuePath Other => other;

    public static void Read(RuleReader rule)
    {
        int before = rule.Field.CrossChecks.Count;
        foreach ((string name, Comparison comparison) in NumberRule.Comparisons)
        {
            if (rule.Options.String(name) is { } key)
            {
                rule.AddCross(() => Bind(rule, name, comparison, key));
            }
        }

        if (rule.Field.CrossChecks.Count == before)
        {
            rule.Error("'compare' needs a comparison and a key, such as {\"greater_than\": \"start_date\"}.");
        }
    }

    public override void Run(ValidationRun run, Field field, JsonSlice value)
    {
        JsonSlice bound = other.Read(run.Slots);
        if (NoAnswer.Is(bound) || run.Invalid[other.SlotIn(run.Slots)] || Order(value, bound, run) is not { } order)
        {
            return;
        }

        if (!comparison.Accepts(order))
        {
            run.Report(field, message);
        }
    }

    private static CompareRule Bind(RuleReader rule, string name, Comparison comparison, string key)
    {
        ValuePath path = rule.Compilation.Bind(key, rule.Options.PlaceOf(name));
        Field? other = path.IsWhole ? rule.Compilation.FieldAt(path.Slot) : null;
        AnswerShape own = rule.Field.Shape;
        AnswerShape theirs = other?.Shape ?? TypedShape.Of(AnswerType.Any);
        if (own.Type != theirs.Type
            && !(own.IsText && theirs.IsText)
            && own.Type != AnswerType.Any
            && theirs.Type != AnswerType.Any)
        {
            rule.Options.Error(
                name, $"'{key}' gives another type of answer than this question, so they cannot be compared.");
        }

        bool byTime = own.Type == AnswerType.DateTime || theirs.Type == AnswerType.DateTime;
        return new CompareRule(
            comparison,
            path,
            byTime,
            rule.Message(name) with
            {
                Other = other?.Label ?? Label.Plain(key),
            });
    }

    // Null where the two have no order, as when an external variable holds text in place of a number.
    private int? Order(JsonSlice value, JsonSlice bound, ValidationRun run)
    {
        if (!JsonOrder.SameType(value, bound))
        {
            return null;
        }

        if (!byTime || value.Kind != JsonValueKind.String)
        {
            return JsonOrder.Compare(value, bound);
        }

        TimeZoneInfo zone = run.Environment.TimeZone;
        return (IsoDates.ReadMoment(value.Text, zone), IsoDates.ReadMoment(bound.Text, zone)) is ({ } own, { } theirs)
            ? own.CompareTo(theirs)
            : null;
    }
}
