using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using FormKit.AspNetCore.Api;
using FormKit.Flows;
using FormKit.Flows.Showing;
using FormKit.Json;
using FormKit.Submissions;

namespace FormKit.AspNetCore.Admin;

internal sealed class SubmissionReply(Submission submission, FlowRevision revision, JsonObject answers)
    : IRestrictedReply
{
    public string Id => submission.Id;

    public string Flow => submission.Flow;

    public string Variant => submission.Variant;

    public string Revision => submission.RevisionId;

    public string ResponderId => submission.ResponderId;

    public long Version => submission.Version;

    public bool Finalized => submission.IsFinalized;

    public DateTimeOffset CreatedAt => submission.CreatedAt;

    public DateTimeOffset UpdatedAt => submission.UpdatedAt;

    public DateTimeOffset? FinalizedAt => submission.FinalizedAt;

    public JsonObject Answers => answers;

    [JsonIgnore]
    internal FlowRevision Source => revision;

    string IRestrictedReply.Permission => AdminPermissions.SubmissionsView;

    object IRestrictedReply.Receipt => new { Id, Version };

    public IEnumerable<AnswerLine> ToLines() =>
        AnswerLine.Of(revision.Flow.Fields, JsonSlice.Write(writer => answers.WriteTo(writer)));

    public static async Task<SubmissionReply> OfAsync(HttpContext context, Submission submission)
    {
        FlowRevision revision =
            (await context.Get<FlowCatalog>().FindRevisionAsync(submission.RevisionId, context.RequestAborted))!;
        return new(submission, revision, await ShownAnswers.ForAdminAsync(context, revision.Flow, submission.Answers));
    }
}
