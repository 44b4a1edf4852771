using System.Text.Json;
using FormKit.Json;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary><c>inclusion</c> and <c>exclusion</c>.</summary>
internal sealed class ListRule(JsonSlice[] values, bool included, Message message) : ItemRule(message)
{
    private readonly HashSet<string> _values = [.. values.Select(JsonOrder.Canonical)];

    public static void Read(RuleReader rule, bool included)
    {
        if (rule.Options.OfKind("in", JsonValueKind.Array, "an array of values", required: true) is { } list)
        {
            JsonSlice[] values = [.. list.EnumerateArray().Select(JsonSlice.From)];
            rule.Limits.Allowed = included ? values : rule.Limits.Allowed;
            rule.Add(new ListRule(values, included, rule.Message(included ? "inclusion" : "exclusion")));
        }
    }

    protected override bool Accepts(JsonSlice value) => _values.Contains(JsonOrder.Canonical(value)) == included;
}
