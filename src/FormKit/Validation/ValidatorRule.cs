using System.Diagnostics.CodeAnalysis;

namespace FormKit.Validation;

/// <summary>
/// One rule of a validator: a <see cref="Regex"/>, a <see cref="Script"/>, an <see cref="Http"/> call or
/// <see cref="Code"/>.
/// </summary>
public abstract record ValidatorRule
{
    private protected ValidatorRule()
    {
    }

    /// <summary>What becomes of a throw or a time-out. The default is <see cref="RuleFailure.Error"/>.</summary>
    public RuleFailure? OnFailure { get; init; }

    /// <summary>An async rule's time limit. The default is <see cref="FormValidationOptions.RuleTimeout"/>.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>A pattern that text must match, or must not. Every regex rule of a validator reports.</summary>
    public sealed record Regex : ValidatorRule
    {
        /// <summary>The pattern that must match, in JavaScript's syntax.</summary>
        public string? MustMatch { get; init; }

        /// <summary>The pattern that must not match, in JavaScript's syntax.</summary>
        public string? MustNotMatch { get; init; }

        /// <summary>Whether letter case is ignored.</summary>
        public bool IgnoreCase { get; init; }

        /// <summary>What to tell the responder. The default is "is invalid".</summary>
        public string? Message { get; init; }

        /// <summary>Whether a miss blocks. The default is <see cref="IssueSeverity.Error"/>.</summary>
        public IssueSeverity Severity { get; init; }
    }

    /// <summary>A TypeScript or JavaScript function that gives <c>{severity, message}</c>, or nothing.</summary>
    public sealed record Script : ValidatorRule
    {
        /// <summary>The function.</summary>
        [StringSyntax("javascript")]
        public required string Source { get; init; }

        /// <summary>Whether it runs with the async rules. One that awaits or fetches does so in any case.</summary>
        public bool Async { get; init; }
    }

    /// <summary>
    /// Posts <c>{field, value}</c>, and reads <c>{validationIssues: [{field, message, severity}]}</c>.
    /// </summary>
    public sealed record Http : ValidatorRule
    {
        /// <summary>The service's address.</summary>
        public required string Url { get; init; }

        /// <summary>
        /// Request headers. A value of <c>env:NAME</c> is read from the environment, and so is never stored.
        /// </summary>
        public IReadOnlyDictionary<string, string>? Headers { get; init; }
    }

    /// <summary>Holds the place of a rule that cannot be compiled where a validator is only being checked.</summary>
    internal sealed record Absent : ValidatorRule;

    /// <summary>A rule that the host added to its <see cref="RuleCatalog"/>.</summary>
    public sealed record Code : ValidatorRule
    {
        /// <summary>The rule's name.</summary>
        public required string Name { get; init; }
    }
}
