using System.Text.RegularExpressions;
using FormKit.Flows;
using FormKit.Flows.Content;
using FormKit.Jobs;
using FormKit.Json;
using FormKit.Records;

namespace FormKit.Submissions;

/// <summary>
/// Queues a flow's emails. They are rendered in their jobs, so that a broken template cannot lose a submission.
/// </summary>
internal static class Notifications
{
    /// <param name="changes">The submission's commit.</param>
    /// <param name="held">The submission.</param>
    /// <param name="answers">Its answers, with a link to each file.</param>
    public static void Stage(ChangeSet changes, HeldSubmission held, JsonSlice answers)
    {
        foreach (FlowNotification notification in held.Revision.Flow.Content.Notifications ?? [])
        {
            if (IsDue(notification, held.Submission))
            {
                changes.Enqueue(
                    new NewJob
                    {
                        Kind = EmailTemplateCheck.JobKind,
                        Subject = held.Submission.Id,
                        MessageId = Guid.CreateVersion7().ToString(),
                        Payload = JsonOutput.ToBytes(writer =>
                            new ObjectWriter(writer)
                                .Add("template", notification.Template)
                                .Add("data", held, (json, _) => WriteData(json, held, answers))
                                .End()),
                    });
            }
        }
    }

    // As for a webhook, a condition that cannot be decided counts as met: an email too many is the lesser harm.
    private static bool IsDue(FlowNotification notification, Submission submission)
    {
        try
        {
            return notification.When?.IsMatch(submission.Answers.Json) ?? true;
        }
        catch (RegexMatchTimeoutException)
        {
            return true;
        }
    }

    private static string TextOf(JsonSlice answer) => answer.Kind == System.Text.Json.JsonValueKind.Array
        ? string.Join(", ", answer.Items.ToList().Select(TextOf))
        : answer.Member("url"u8).AsString() ?? Validation.Wording.Template.Show(answer);

    private static void WriteData(System.Text.Json.Utf8JsonWriter writer, HeldSubmission held, JsonSlice answers) =>
        new ObjectWriter(writer)
            .Add("id", held.Submission.Id)
            .Add("flow", held.Submission.Flow)
            .Add("variant", held.Submission.Variant)
            .Add("answers", answers.ToElement())
            .List(
                "fields",
                held.Revision.Flow.Fields.Where(field =>
                    field.Type is not (null or QuestionType.Password) && held.Submission.Answers[field.Key].HasValue),
                (json, field) => new ObjectWriter(json)
                    .Add("key", field.Key)
                    .Add("label", field.Label)
                    .Add("text", TextOf(answers.Member(field.Key)))
                    .End())
            .End();
}
