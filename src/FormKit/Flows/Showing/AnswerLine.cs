using FormKit.Json;

namespace FormKit.Flows.Showing;

/// <summary>One answer as a person reads it, in mail, on the dashboard and in a PDF.</summary>
/// <param name="Key">Its place among the answers, such as <c>kids[1].name</c>.</param>
/// <param name="Label">Its label as plain text, after those of what holds it: <c>Kids 2: Name</c>.</param>
/// <param name="Text">The answer.</param>
/// <param name="Field">Its question or variable.</param>
/// <param name="Files">The files, where the answer is made of those.</param>
internal sealed record AnswerLine(
    string Key, string Label, string Text, FlowField Field, IReadOnlyList<ShownFile> Files)
{
    /// <summary>A line for each answer, at any depth. Passwords are left out.</summary>
    public static IEnumerable<AnswerLine> Of(IReadOnlyList<FlowField> fields, JsonSlice answers) =>
        Of(new AnswerScope(fields, answers), "", "");

    /// <summary>The lines of one object of answers, with these before each key and label.</summary>
    public static IEnumerable<AnswerLine> Of(AnswerScope scope, string keys, string labels) =>
        scope.Fields.Where(field => !scope[field.Key].IsMissing).SelectMany(field =>
            Of(field, scope, keys + field.Key, labels + PlainLabel.Of(field, scope)));

    private static IEnumerable<AnswerLine> Of(FlowField field, AnswerScope scope, string key, string label)
    {
        if (!AnswerScope.IsContainer(field))
        {
            JsonSlice value = scope[field.Key];
            return [new AnswerLine(key, label, AnswerText.Of(field, scope), field, ShownFile.In(field, value))];
        }

        return scope.Inside(field)
            .SelectMany(item => Of(item, item.KeyAfter(key) + ".", item.LabelAfter(label) + ": "));
    }
}
