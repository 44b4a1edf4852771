using System.Globalization;
using System.Text;
using System.Text.Json;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary><c>length</c>: characters as a person counts them, an array's items, or the boxes ticked.</summary>
internal sealed class LengthRule(int least, int most, Message tooLittle, Message tooMuch) : Check
{
    // The first byte of U+0300. No character below that joins another.
    private const byte FirstCombining = 0xCC;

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
        // ASCII with no escape holds no CR LF pair, so each byte is a character.
        int length = value.IsString && !value.IsEscaped && Ascii.IsValid(value.Raw) ? value.Length - 2 : Count(value);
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
        JsonValueKind.String when !value.IsEscaped && !value.Text.ContainsAnyInRange(FirstCombining, byte.MaxValue) =>
            Encoding.UTF8.GetCharCount(value.Text),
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
