namespace FormKit.Validation;

/// <summary>What becomes of a rule or a variable that throws or runs out of time. It is logged in every case.</summary>
public enum RuleFailure
{
    /// <summary>An issue that blocks.</summary>
    Error,

    /// <summary>An issue that does not block.</summary>
    Warning,

    /// <summary>No issue.</summary>
    Ignore,
}
