using FormKit.Validation.Wording;

namespace FormKit.Validation;

/// <summary>Something wrong with a responder's answers.</summary>
public sealed record Issue
{
    /// <summary>The answer's key, such as <c>email</c> or <c>kids[1].name</c>; empty for the form as a whole.</summary>
    public required string Field { get; init; }

    /// <summary>The question's label, or the key where there is none.</summary>
    public required string Label { get; init; }

    /// <summary>A stable name for the kind of issue, such as <c>required</c> or <c>too_short</c>.</summary>
    public required string Code { get; init; }

    /// <summary>Whether the issue blocks.</summary>
    public IssueSeverity Severity { get; init; }

    /// <summary>What to tell the responder, in their language where there is a translation.</summary>
    public required string Message { get; init; }

    /// <summary>The message as a page words it. Null where the flow, the host or a rule wrote the text.</summary>
    internal BuiltInSentence? Sentence { get; init; }

    /// <summary>Whether all their public properties are equal.</summary>
    /// <param name="other">Another issue.</param>
    public bool Equals(Issue? other) =>
        other is not null
        && (Field, Label, Code, Severity, Message) == (other.Field, other.Label, other.Code, other.Severity,
            other.Message);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Field, Label, Code, Severity, Message);

    /// <summary>Gives <c>field: message</c>.</summary>
    public override string ToString() => Field.Length == 0 ? Message : $"{Field}: {Message}";
}
