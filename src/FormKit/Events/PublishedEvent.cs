using System.Text.Json;
using FormKit.Json;

namespace FormKit.Events;

/// <summary>Something that happened.</summary>
public sealed record PublishedEvent
{
    /// <summary>
    /// The id that its webhooks carry too. It is the same on every attempt and when it is triggered again.
    /// </summary>
    public required string Id { get; init; }

    /// <inheritdoc cref="NewEvent.Type"/>
    public required string Type { get; init; }

    /// <summary>What it happened to, such as a submission's id.</summary>
    public string? Subject { get; init; }

    /// <summary>When it was published.</summary>
    public DateTimeOffset OccurredAt { get; init; }

    /// <summary>The details.</summary>
    public JsonElement Data { get; init; }

    /// <summary>The type and the id. The data stays out of logs.</summary>
    public override string ToString() => $"{Type} {Id}";

    /// <summary>An event as the log and its consumers' jobs hold it. Stored data depends on these names.</summary>
    internal static byte[] Write(EventMessage message) => JsonOutput.ToBytes(writer => new ObjectWriter(writer)
        .Add("type", message.Type)
        .Add("subject", message.Subject)
        .Add("id", message.Id)
        .Add("occurredAt", message.OccurredAt, (json, time) => json.WriteStringValue(time))
        .Add("data", message.Data, (json, data) => json.WriteRawValue(data.Span, skipInputValidation: true))
        .End());

    internal static PublishedEvent Read(ReadOnlyMemory<byte> stored)
    {
        var json = JsonSlice.Of(stored.ToArray());
        return new PublishedEvent
        {
            Id = json.Member("id"u8).GetString(),
            Type = json.Member("type"u8).GetString(),
            Subject = json.Member("subject"u8).AsString(),
            OccurredAt = json.Member("occurredAt"u8).ToElement().GetDateTimeOffset(),
            Data = json.Member("data"u8).ToElement(),
        };
    }
}
