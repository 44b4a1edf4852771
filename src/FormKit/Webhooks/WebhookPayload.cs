using System.Text;
using FormKit.Jobs;
using FormKit.Webhooks.Formats;

namespace FormKit.Webhooks;

/// <summary>A webhook's body.</summary>
public sealed class WebhookPayload
{
    /// <summary>The media type.</summary>
    public required string ContentType { get; init; }

    /// <summary>The bytes.</summary>
    public required ReadOnlyMemory<byte> Body { get; init; }

    /// <summary>Gives the body as text.</summary>
    /// <returns>The text.</returns>
    public override string ToString() => Encoding.UTF8.GetString(Body.Span);

    internal static WebhookPayload Of(Job job) =>
        new() { ContentType = job.ContentType ?? BodyFormat.Json, Body = job.Payload };
}
