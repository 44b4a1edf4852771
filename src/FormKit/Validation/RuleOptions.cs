namespace FormKit.Validation;

/// <summary>How one rule is run.</summary>
public sealed record RuleOptions
{
    /// <summary>An async rule's time limit. The default is <see cref="FormValidationOptions.RuleTimeout"/>.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>What becomes of a throw or a time-out. The default is <see cref="RuleFailure.Error"/>.</summary>
    public RuleFailure? OnFailure { get; init; }
}
