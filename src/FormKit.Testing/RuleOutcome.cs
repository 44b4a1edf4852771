using FormKit.Validation;

namespace FormKit.Testing;

/// <summary>What a step's or a form's rule did when a test called it.</summary>
public sealed record RuleOutcome
{
    /// <summary>The errors and warnings that it raised, in order.</summary>
    public required IReadOnlyList<Finding> Findings { get; init; }

    /// <summary>The looked-up values that it set.</summary>
    public required IReadOnlyDictionary<string, Answer> Values { get; init; }
}
