using FormKit.Events;

namespace FormKit.Webhooks.Formats;

/// <summary>Writes one vendor's request bodies.</summary>
internal abstract class BodyFormat
{
    public const string Json = "application/json";

    /// <summary>Whether the vendor's body has room for events other than submissions.</summary>
    public virtual bool CarriesEvents => false;

    public virtual string ContentTypeOf(string messageId) => Json;

    /// <summary>Writes a submission whose answers, after the endpoint's mapping, are the message's data.</summary>
    public abstract byte[] Write(EventMessage message, SubmissionMoment moment, WebhookEndpoint endpoint);

    public virtual byte[] Write(EventMessage message) =>
        throw new NotSupportedException("This format carries only submissions.");

    /// <summary>Adds the headers, other than the signature, that the vendor sends with a body.</summary>
    public virtual void AddHeaders(ReadOnlyMemory<byte> body, IDictionary<string, string> headers)
    {
    }
}
