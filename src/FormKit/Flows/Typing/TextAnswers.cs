using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using FormKit.Flows.Running;
using FormKit.Json;
using FormKit.Text;
using FormKit.Validation;
using FormKit.Validation.Shapes;

namespace FormKit.Flows.Typing;

/// <summary>Puts named texts together as the JSON answers that a flow expects.</summary>
internal static partial class TextAnswers
{
    public static byte[] Read(FlowPlan plan, IEnumerable<KeyValuePair<string, string>> fields, CultureInfo culture)
    {
        HashSet<string> keys = [.. plan.Layout.Keys];
        ILookup<string, TextPart> parts = Group(
            fields.Select(field => new TextPart(field.Key, field.Value ?? "")), keys);
        return JsonOutput.ToBytes(writer =>
        {
            writer.WriteStartObject();
            WriteAnswers(writer, plan.Questions, parts, culture);
            foreach (
                var external in plan.Externals.Where(one => plan.Fields[one.Slot] == one && parts.Contains(one.Key)))
            {
                writer.WritePropertyName(external.Key);
                ExternalText.Write(writer, [.. parts[external.Key].Select(part => part.Text)], external, culture);
            }

            writer.WriteEndObject();
        });
    }

    // Groups by the first name in a path, and leaves each part the rest of its path.
    private static ILookup<string, TextPart> Group(IEnumerable<TextPart> parts, HashSet<string> wholeKeys) => parts
        .Select(part => wholeKeys.Contains(part.Path) || FirstName().Match(part.Path) is not { Success: true } name
            ? (Name: part.Path, Tail: part with { Path = "" })
            : (Name: name.Groups["name"].Value, Tail: part with { Path = part.Path[name.Length..] }))
        .ToLookup(part => part.Name, part => part.Tail);

    [GeneratedRegex(@"^(?:\[(?<name>[^\]]*)\]|(?<name>[^.\[]+))\.?")]
    private static partial Regex FirstName();

    private static void WriteAnswers(
        Utf8JsonWriter writer,
        IReadOnlyList<QuestionPlan> questions,
        ILookup<string, TextPart> parts,
        CultureInfo culture)
    {
        foreach (QuestionPlan question in questions.Where(question => parts.Contains(question.Field!.Key)))
        {
            writer.WritePropertyName(question.Field!.Key);
            WriteAnswer(writer, question, [.. parts[question.Field.Key]], culture);
        }
    }

    private static void WriteAnswer(Utf8JsonWriter writer, QuestionPlan question, TextPart[] parts, CultureInfo culture)
    {
        AnswerShape shape = question.Field!.Shape;
        TextPart[] filled = [.. parts.Where(part => TypedCharacters.Trim(part.Text).Length > 0)];
        if (question.Type == QuestionType.Password)
        {
            // Spaces count in a password.
            writer.WriteStringValue(parts[^1].Text);
        }
        else if (filled is [{ Path: "" } only] && TakesJson(shape) && TextValue.TryWriteJson(writer, only.Text))
        {
            return;
        }
        else if (question.Type == QuestionType.Repeat && !filled.Any(part => part.Path.Length == 0))
        {
            WriteItems(writer, question, parts, culture);
        }
        else if (filled.Length == 0)
        {
            writer.WriteNullValue();
        }
        else
        {
            CompoundText.Write(writer, question.Field, filled, culture);
        }
    }

    private static bool TakesJson(AnswerShape shape) =>
        shape is FileShape or { Type: AnswerType.Array or AnswerType.Object or AnswerType.Address };

    // Positions only order the items, so a huge one costs nothing.
    private static void WriteItems(Utf8JsonWriter writer, QuestionPlan group, TextPart[] parts, CultureInfo culture)
    {
        HashSet<string> keys = [.. group.Children.Select(child => child.Field!.Key)];
        writer.WriteStartArray();
        foreach (var item in Group(parts.Where(part => part.Path.Length > 0), [])
            .OrderBy(item => item.Key.Length)
            .ThenBy(item => item.Key, StringComparer.Ordinal))
        {
            writer.WriteStartObject();
            WriteAnswers(writer, group.Children, Group(item, keys), culture);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }
}
