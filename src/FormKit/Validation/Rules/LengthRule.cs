using System.Globalization;
using System.Text.Json;
using FormKit.Json;
using FormKit.Text;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary><c>length</c>: characters as a person counts them, an array's items, or the boxes ticked.</summary>
internal sealed class LengthRule(int least, int most, Message tooLittle, Message tooMuch) : Check
{
    public static void Read(RuleReader rule)
    {
        int? exact = rule.Options.Count("is");
        int? least = rule.Options.Count("minimum") ?? exact;
        int? most = rule.Options.Count("maximum") ?? exact;
        bool items = rule.Field.Shape.Type is AnswerType.Array or AnswerType.Object;
        rule.RequireFit(items || rule.Field.Shape.IsText, "text and lists");
        if ((least ?? most) is null || least > most)
        {
            rule.Error("'length' needs 'is', or a 'minimum' or a 'maximum' with the first no larger than the second.");
        }

        Message Say(string ofText, string ofItems, int? count) =>
            rule.Message(items ? ofItems : ofText, count?.ToString(CultureInfo.InvariantCulture));

        Message? wrong = exact is null ? null : Say("wrong_length", "wrong_count", exact);
        rule.Limits.MinLength = least ?? rule.Limits.MinLength;
        rule.Limits.MaxLength = most ?? rule.Limits.MaxLength;
        rule.Add(new LengthRule(
            least ?? 0,
            most ?? int.MaxValue,
            wrong ?? Say("too_short", "too_few", least),
            wrong ?? Say("too_long", "too_many", most)));
    }

    public override bool FoldInto(QuickPass pass) => pass.LimitLength(least, most);

    public override void Run(ValidationRun run, Field field, JsonSlice value)
    {
        // No text has more characters than bytes, and none that reaches a rule is empty.
        if (value.IsString && least <= 1 && value.Length - 2 is > 0 and var bytes && bytes <= most)
        {
            return;
        }

        int length = Count(value);
        if (length < least || length > most)
        {
            run.Report(field, length < least ? tooLittle : tooMuch);
        }
    }

    private static int Count(JsonSlice value) => value.Kind switch
    {
        JsonValueKind.Array => value.Items.Count(),
        JsonValueKind.Object when !value.Member("id"u8).IsString =>
            value.Members.ToList().Count(box => box.Kind == JsonValueKind.True),
        JsonValueKind.String when !value.IsEscaped && PlainCharacters.Count(value.Text) is >= 0 and var count => count,
        JsonValueKind.String => CountTextElements(value.GetString()),
        _ => 1,
    };

    private static int CountTextElements(ReadOnlySpan<char> text)
    {
        int count = 0;
        for (; !text.IsEmpty; count++)
        {
            text = text[StringInfo.GetNextTextElementLength(text)..];
        }

        return count;
    }
}
