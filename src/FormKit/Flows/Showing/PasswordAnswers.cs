using System.Text.Json.Nodes;
using FormKit.Json;

namespace FormKit.Flows.Showing;

/// <summary>Finds the answers that are passwords, in containers of any depth.</summary>
internal static class PasswordAnswers
{
    /// <summary>Whether a field is a password, or has one inside it.</summary>
    public static bool AreIn(FlowField field) => field.Type == QuestionType.Password || field.Children.Any(AreIn);

    /// <summary>Each password's own key, without its containers'.</summary>
    public static IEnumerable<string> Keys(IEnumerable<FlowField> fields) =>
        fields.SelectMany(field => field.Type == QuestionType.Password ? [field.Key] : Keys(field.Children));

    public static JsonSlice Without(IReadOnlyList<FlowField> fields, JsonSlice answers)
    {
        if (!fields.Any(AreIn))
        {
            return answers;
        }

        JsonNode copy = JsonObject.Create(answers.ToElement())!;
        Remove(fields, copy);
        return JsonSlice.Write(writer => copy.WriteTo(writer));
    }

    /// <summary>
    /// It follows the answers' own shape, since those of a hidden or locked container are not checked.
    /// </summary>
    public static void Remove(IReadOnlyList<FlowField> fields, JsonNode? answers)
    {
        foreach (JsonObject item in AnswerObjects.In(answers))
        {
            foreach (FlowField field in fields)
            {
                if (field.Type == QuestionType.Password)
                {
                    item.Remove(field.Key);
                }
                else if (field.Children.Count > 0)
                {
                    Remove(field.Children, item[field.Key]);
                }
            }
        }
    }
}
