using System.Text.Json;
using FormKit.Flows;
using FormKit.Flows.Showing;
using FormKit.Json;
using FormKit.Validation;
using FormKit.Validation.Pipeline;

namespace FormKit.AspNetCore.Dashboard;

/// <summary>
/// Recognises a stored answer in what its control posts when nobody has touched it. A control does not keep the order
/// of picks, the boxes that are off, a time's offset and fraction of a second, or the kind of a line break, and an edit
/// must not change those.
/// </summary>
internal static class UntouchedAnswer
{
    public static bool Is(FlowField field, JsonSlice stored, JsonSlice posted, TimeZoneInfo zone) => field.Type switch
    {
        QuestionType.Select or QuestionType.SelectBoxes => PicksOf(field, stored).SetEquals(PicksOf(field, posted)),
        QuestionType.Confirm => (stored.Kind == JsonValueKind.True) == (posted.Kind == JsonValueKind.True),
        _ when NoAnswer.Is(stored) || NoAnswer.Is(posted) => NoAnswer.Is(stored) && NoAnswer.Is(posted),
        QuestionType.DateTime when new Answer(stored, zone).AsDateTime() is { } time =>
            time.ToUnixTimeSeconds() == new Answer(posted, zone).AsDateTime()?.ToUnixTimeSeconds(),
        _ when AnswerScope.IsContainer(field) && stored.Kind == JsonValueKind.Array =>
            stored.Items.Count() == posted.Items.Count()
            && stored.Items.ToList().Zip(posted.Items.ToList()).All(item => Is(field, item.First, item.Second, zone)),
        _ when AnswerScope.IsContainer(field) =>
            field.Children.All(child => Is(child, stored.Member(child.Key), posted.Member(child.Key), zone)),
        _ when stored.IsString && posted.IsString =>
            stored.GetString().ReplaceLineEndings() == posted.GetString().ReplaceLineEndings(),
        _ => JsonOrder.AreEqual(stored, posted),
    };

    private static HashSet<string> PicksOf(FlowField field, JsonSlice answer) =>
        [.. AnswerText.Chosen(field, answer).Where(pick => !NoAnswer.Is(pick)).Select(JsonOrder.Canonical)];
}
