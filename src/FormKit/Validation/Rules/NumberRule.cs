using System.Text.Json;
using System.Text.RegularExpressions;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary>
/// <c>numericality</c>, on exact digits. On a text question it first demands that the text be a number.
/// </summary>
internal sealed partial class NumberRule(Message notANumber, NumberRule.Bound[] bounds, NumberRule.Multiple[] multiples)
    : Check
{
    public static readonly (string Name, Comparison Comparison)[] Comparisons =
    [
        ("greater_than", Comparison.Greater),
        ("greater_than_or_equal_to", Comparison.AtLeast),
        ("equal_to", Comparison.Equal),
        ("less_than", Comparison.Less),
        ("less_than_or_equal_to", Comparison.AtMost),
        ("other_than", Comparison.Other),
    ];

    private static readonly JsonSlice One = JsonSlice.Of("1"u8.ToArray());
    private static readonly JsonSlice Two = JsonSlice.Of("2"u8.ToArray());

    public static void Read(RuleReader rule)
    {
        rule.RequireFit(rule.Field.Shape.Type is AnswerType.Number or AnswerType.String, "numbers");
        var bounds = new List<Bound>();
        foreach ((string name, Comparison comparison) in Comparisons)
        {
            if (Number(rule, name) is { } limit)
            {
                long? small = ExactNumber.TryReadSmall(limit.Raw, out long read) ? read : null;
                bounds.Add(new Bound(comparison, limit, small, rule.Message(name, limit.ToString())));
                rule.Limits.Numbers.Add((comparison, limit));
            }
        }

        rule.Add(new NumberRule(rule.Message("not_a_number"), [.. bounds], [.. ReadMultiples(rule)]));
    }

    public override bool FoldInto(QuickPass pass) =>
        multiples.Length == 0
        && bounds.Length > 0
        && bounds.All(bound => pass.LimitNumber(bound.Comparison, bound.Limit));

    public override void Run(ValidationRun run, Field field, JsonSlice value)
    {
        if (value.Kind != JsonValueKind.Number && !Decimal().IsMatch(value.AsString() ?? ""))
        {
            run.Report(field, notANumber);
            return;
        }

        ReadOnlySpan<byte> digits = value.IsString ? value.Text : value.Raw;
        bool isSmall = ExactNumber.TryReadSmall(digits, out long small);
        foreach (Bound bound in bounds)
        {
            int order =
                isSmall && bound.Small is { } limit
                    ? small.CompareTo(limit)
                    : ExactNumber.Compare(digits, bound.Limit.Raw);
            if (!bound.Comparison.Accepts(order))
            {
                run.Report(field, bound.Message);
            }
        }

        foreach (Multiple multiple in multiples)
        {
            if (!multiple.Accepts(new ExactNumber(digits)))
            {
                run.Report(field, multiple.Message);
            }
        }
    }

    [GeneratedRegex(@"^[+-]?[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?\z")]
    private static partial Regex Decimal();

    private static JsonSlice? Number(RuleReader rule, string name) =>
        rule.Options.OfKind(name, JsonValueKind.Number, "a number") is { } number ? JsonSlice.From(number) : null;

    private static IEnumerable<Multiple> ReadMultiples(RuleReader rule)
    {
        if (rule.Options.Boolean("only_integer") == true)
        {
            rule.Limits.Step = One;
            yield return new Multiple(One, Odd: false, rule.Message("not_an_integer"));
        }

        if (rule.Options.Boolean("odd") == true)
        {
            rule.Limits.Step = One;
            yield return new Multiple(Two, Odd: true, rule.Message("odd"));
        }

        if (rule.Options.Boolean("even") == true)
        {
            rule.Limits.Step = Two;
            yield return new Multiple(Two, Odd: false, rule.Message("even"));
        }

        if (Number(rule, "step") is { } step)
        {
            if (new ExactNumber(step.Raw).Sign <= 0)
            {
                rule.Options.Error("step", "'step' must be above zero.");
            }

            rule.Limits.Step = step;
            yield return new Multiple(step, Odd: false, rule.Message("step", step.ToString()));
        }
    }

    public sealed record Bound(Comparison Comparison, JsonSlice Limit, long? Small, Message Message);

    public sealed record Multiple(JsonSlice Step, bool Odd, Message Message)
    {
        public bool Accepts(ExactNumber number)
        {
            bool multiple = Step.Raw is [(byte)'1'] ? number.IsInteger : number.IsMultipleOf(new ExactNumber(Step.Raw));
            return Odd ? number.IsInteger && !multiple : multiple;
        }
    }
}
