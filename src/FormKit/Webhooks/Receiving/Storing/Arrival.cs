using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using FormKit.Jobs;
using FormKit.Records;
using FormKit.Webhooks.Endpoints;
using FormKit.Webhooks.Formats;
using FormKit.Webhooks.Receiving.Reading;
using FormKit.Webhooks.Signing;

namespace FormKit.Webhooks.Receiving.Storing;

/// <summary>A message that is ready to be stored.</summary>
/// <param name="Submission">What it says, with the body to store.</param>
/// <param name="Identity">What a repeat of it shares, and no other message.</param>
internal sealed record Arrival(ReceivedSubmission Submission, string Identity)
{
    /// <summary>
    /// The kind of every received message's job. Its lane is the receiver's name, and its type the format's.
    /// </summary>
    public const string JobKind = "formkit.received";

    /// <summary>The type of a job whose post has yet to be checked against Jotform's API.</summary>
    public const string UnconfirmedType = "jotform.unconfirmed";

    /// <summary>For Jotform, a digest of the answers that is the same for a post and for the API's copy.</summary>
    public string? Content { get; private init; }

    public bool IsUnconfirmed { get; private init; }

    /// <summary>Whether Jotform's API says that the submission is as it was first made.</summary>
    public bool IsUnedited => UpdatedAt is "";

    /// <summary>When Jotform's API says that it was last edited, as text that sorts. Null for a post.</summary>
    public string? UpdatedAt { get; private init; }

    /// <exception cref="FormatException">The body cannot be read.</exception>
    public static Arrival Of(WebhookReceiver receiver, IncomingWebhook request)
    {
        // The request's buffer is its server's, and may be reused once the caller has gone.
        byte[] stored =
            receiver.Format == WebhookFormat.Jotform ? JotformReader.ToStored(request) : request.Body.ToArray();
        JsonElement body = LooseJson.ParseObject(stored, "The body");
        ReceivedSubmission submission = SubmissionReader.Read(receiver, receiver.Format, body) with { Body = stored };
        if (receiver.Format == WebhookFormat.Jotform)
        {
            return OfJotform(submission, JotformReader.RawTextOf(body)) with
            {
                IsUnconfirmed = receiver.Api is { CrossCheck: true },
            };
        }

        // Only an id that the signature covers, or that is part of the body, can be trusted to tell messages apart.
        string? id = receiver.Format switch
        {
            WebhookFormat.Standard => request.Header(StandardScheme.IdHeader),
            WebhookFormat.WebhookActions => body.Get("event").Get("id").Text(),
            _ => null,
        };
        return new Arrival(submission, string.IsNullOrEmpty(id) ? IdentityOf(stored, body, submission, request) : id);
    }

    /// <exception cref="FormatException">The listing cannot be read.</exception>
    public static Arrival OfListing(WebhookReceiver receiver, JsonElement listing)
    {
        ReceivedSubmission submission = SubmissionReader.Read(receiver, WebhookFormat.Jotform, listing) with
        {
            Body = BodyWriter.Write(listing.WriteTo),
        };
        string? updatedAt = listing.Get("updated_at").Text();
        return OfJotform(submission, $"api {updatedAt}") with { UpdatedAt = updatedAt ?? "" };
    }

    /// <summary>Reads back what <see cref="ToJob"/> stored.</summary>
    public static ReceivedSubmission Read(WebhookReceiver? receiver, Job job)
    {
        WebhookFormat format = job.Type == UnconfirmedType
            ? WebhookFormat.Jotform
            : (WebhookFormat)Vocabulary.Formats.Index().First(known => known.Item == job.Type).Index;
        receiver ??= new WebhookReceiver { Name = job.Lane, Format = format };
        return SubmissionReader.Read(receiver, format, LooseJson.ParseObject(job.Payload, "The body")) with
        {
            Body = job.Payload,
            MessageId = job.MessageId!,
            ReceivedAt = job.CreatedAt,
        };
    }

    /// <summary>Makes a key of bounded length from a sender's text. Stored data depends on its layout.</summary>
    public static string KeyOf(string receiver, string purpose, string? text) =>
        Digest(Encoding.UTF8.GetBytes($"{receiver} {purpose} {text}"));

    public NewJob ToJob(string messageId)
    {
        string? subject = Submission.Id is null ? null : $"{Submission.Receiver}:{Submission.Id}";
        return new NewJob
        {
            Kind = JobKind,
            Lane = Submission.Receiver,
            Subject = StoredKey.IsValid(subject) ? subject : KeyOf(Submission.Receiver, "subject", Submission.Id),
            InOrder = subject is not null && !IsUnconfirmed,
            Type = IsUnconfirmed ? UnconfirmedType : Vocabulary.Formats[(int)Submission.Format],
            MessageId = messageId,
            Payload = Submission.Body,
        };
    }

    // Two people may give the same answers. Where nothing in a body tells them apart, handling a repeat is the lesser
    // harm.
    private static string IdentityOf(
        byte[] stored,
        JsonElement body,
        ReceivedSubmission submission,
        IncomingWebhook request)
    {
        bool namesItsOccasion =
            submission.Id is not null
            || body.Properties()
                .Any(one =>
                    one.Name is "created_at" or "timestamp"
                    || (one.Name != "variant_uuid" && Guid.TryParse(one.Value.Text(), out _)));
        return namesItsOccasion
            ? Digest(stored)
            : $"{Digest(stored)} {request.Header(StandardScheme.IdHeader) ?? Guid.NewGuid().ToString()}";
    }

    private static Arrival OfJotform(ReceivedSubmission submission, string? occasion)
    {
        ReceivedSubmission sorted =
            submission with { Fields = [.. submission.Fields.OrderBy(one => one.Key, StringComparer.Ordinal)] };
        string content = Digest(BodyWriter.Write(sorted.Answers.WriteTo));
        return new Arrival(submission, $"{content} {submission.Id} {occasion}") { Content = content };
    }

    private static string Digest(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 20);
}
