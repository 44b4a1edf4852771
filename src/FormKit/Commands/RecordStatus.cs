using System.Text.Json;

namespace FormKit.Commands;

/// <summary>One entry in a record's history.</summary>
public sealed record RecordStatus
{
    /// <summary>The entry's id. The default is a new one.</summary>
    public string Id { get; init; } = Guid.CreateVersion7().ToString();

    /// <summary>What became of the record, such as <c>payment.succeeded</c>.</summary>
    public required string Name { get; init; }

    /// <summary>The record's table, or any other name for its kind.</summary>
    public required string Table { get; init; }

    /// <summary>The record's id; or its external id, which is known before the commit that creates it.</summary>
    public required string ReferenceId { get; init; }

    /// <summary>Who or what set it.</summary>
    public string? RequesterId { get; init; }

    /// <summary>When it came about. The default is when it is added.</summary>
    public DateTimeOffset? Timestamp { get; init; }

    /// <summary>Any details.</summary>
    public JsonElement? Payload { get; init; }
}
