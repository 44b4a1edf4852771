using FormKit.Events;

namespace FormKit.Webhooks.Formats;

/// <summary>
/// Forge's body. Its receivers check the signature against <c>JSON.stringify(req.body)</c>, so the bytes must be those
/// that JavaScript would write.
/// </summary>
internal sealed class ForgeBody : BodyFormat
{
    public override bool CarriesEvents => true;

    public override byte[] Write(EventMessage message, SubmissionMoment moment, WebhookEndpoint endpoint) =>
        Write(
            moment.Kind == SubmissionMomentKind.Finalized ? "submission.created" : message.Type,
            moment.IsFinalized ? moment.SubmissionId : message.Id,
            message);

    // Forge's receivers drop a repeated submission_id, so each event but the finalized submission brings its own.
    public override byte[] Write(EventMessage message) => Write(message.Type, message.Id, message);

    private static byte[] Write(string type, string id, EventMessage message) =>
        JavaScriptJson.Restringify(BodyWriter.Write(writer =>
        {
            writer.WriteStartObject();
            writer.WriteString("event"u8, type);
            writer.WriteString("submission_id"u8, id);
            writer.WriteJson("data"u8, message.Data);
            writer.WriteEndObject();
        }));
}
