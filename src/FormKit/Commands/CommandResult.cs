using System.Text.Json;
using FormKit.Records;
using FormKit.Validation;

namespace FormKit.Commands;

/// <summary>What became of a command.</summary>
public sealed record CommandResult
{
    /// <summary>Whether its changes, or its job, are durable. If not, nothing happened.</summary>
    public bool Succeeded => Id is not null;

    /// <summary>The run's id, where it succeeded.</summary>
    public string? Id { get; init; }

    /// <summary>
    /// The input as it was built, wrong values too, to show again. Undefined where it could not be read.
    /// </summary>
    public JsonElement Input { get; init; }

    /// <summary>The errors and warnings.</summary>
    public IReadOnlyList<Issue> Issues { get; init; } = [];

    /// <summary>The records that it wrote, in order. None for a command that was queued.</summary>
    public IReadOnlyList<TableRecord> Records { get; init; } = [];

    /// <summary>The id. The input stays out of logs.</summary>
    public override string ToString() => Id ?? "Refused";
}
