using System.Text.Json;
using FormKit.AspNetCore.Pages;
using FormKit.Flows;
using FormKit.Json;

namespace FormKit.AspNetCore.Dashboard;

/// <summary>
/// The editor has no control for files, signatures and passwords. A list or a fieldset is replaced whole, so this puts
/// those back into it. Each item posts the place that it is stored at, and so keeps its files when others are removed.
/// </summary>
internal static class UneditedAnswers
{
    public static bool AreAskedBy(QuestionType? type) =>
        type is QuestionType.Password or QuestionType.File or QuestionType.Image or QuestionType.Signature;

    public static JsonSlice Restore(FlowField field, JsonSlice typed, JsonSlice stored, PostedFields posted)
    {
        if (!AreIn(field) || (typed.IsMissing && stored.IsMissing))
        {
            return typed;
        }

        ILookup<string, string> fields = posted.Text.ToLookup(one => one.Key, one => one.Value);
        return JsonSlice.Of(JsonOutput.ToBytes(writer => Write(field, field.Key, typed, stored, fields, writer)));
    }

    private static bool AreIn(FlowField container) =>
        container.Children.Any(child => AreAskedBy(child.Type) || AreIn(child));

    private static void Write(
        FlowField container, string name, JsonSlice typed, JsonSlice stored, ILookup<string, string> posted,
        Utf8JsonWriter writer)
    {
        if (container.Type?.HasItems() != true)
        {
            WriteItem(container, $"{name}.", typed, stored, posted, writer);
            return;
        }

        List<JsonSlice> earlier = stored.Items.ToList();
        writer.WriteStartArray();
        foreach ((int at, JsonSlice item) in typed.Items.ToList().Index())
        {
            string mark = RepeatEdits.MarkOf(name, at);
            int? origin = PageFields.IndexIn(posted[mark + PageFields.Shown].LastOrDefault());
            WriteItem(container, mark, item, earlier.ElementAtOrDefault(origin ?? -1), posted, writer);
        }

        writer.WriteEndArray();
    }

    private static void WriteItem(
        FlowField container, string prefix, JsonSlice typed, JsonSlice stored, ILookup<string, string> posted,
        Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        foreach (FlowField child in container.Children)
        {
            JsonSlice value = (AreAskedBy(child.Type) ? stored : typed).Member(child.Key);
            if (AreIn(child) && !(value.IsMissing && stored.Member(child.Key).IsMissing))
            {
                writer.WritePropertyName(child.Key);
                Write(child, prefix + child.Key, value, stored.Member(child.Key), posted, writer);
            }
            else if (!value.IsMissing)
            {
                writer.WritePropertyName(child.Key);
                writer.WriteRawValue(value.Raw, skipInputValidation: true);
            }
        }

        writer.WriteEndObject();
    }
}
