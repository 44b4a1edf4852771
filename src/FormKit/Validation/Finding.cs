using System.Diagnostics.CodeAnalysis;

namespace FormKit.Validation;

/// <summary>
/// What a rule has against an answer. A string converts to an error, so a rule can return just its message.
/// </summary>
public sealed record Finding
{
    /// <summary>What to tell the responder. <c>%{attribute}</c> stands for the question's label.</summary>
    public required string Message { get; init; }

    /// <summary>Whether it blocks. The default is <see cref="IssueSeverity.Error"/>.</summary>
    public IssueSeverity Severity { get; init; }

    /// <summary>The issue's stable code. The default is the validator's name.</summary>
    public string? Code { get; init; }

    /// <summary>The field that it is about, where that is not the one being checked.</summary>
    public string? Field { get; init; }

    /// <summary>Makes an error, or no finding from null.</summary>
    /// <param name="message">What to tell the responder.</param>
    [return: NotNullIfNotNull(nameof(message))]
    public static implicit operator Finding?(string? message) => message is null ? null : new() { Message = message };

    /// <summary>Makes a finding that does not block.</summary>
    /// <param name="message">What to tell the responder.</param>
    public static Finding Warning(string message) => new() { Message = message, Severity = IssueSeverity.Warning };
}
