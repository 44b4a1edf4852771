using System.Text.Json;

namespace FormKit.Webhooks.Receiving;

/// <summary>One answer of a received submission, with what the sender told of its question.</summary>
public sealed record ReceivedField
{
    /// <summary>Its key in <see cref="ReceivedSubmission.Answers"/>.</summary>
    public required string Key { get; init; }

    /// <summary>The answer.</summary>
    public required JsonElement Value { get; init; }

    /// <summary>The sender's number for the question, which outlasts a change of its label.</summary>
    public string? Id { get; init; }

    /// <summary>The question's label.</summary>
    public string? Label { get; init; }

    /// <summary>The sender's name for the question's type.</summary>
    public string? Type { get; init; }

    /// <summary>The key. The value stays out of logs.</summary>
    public override string ToString() => Key;
}
