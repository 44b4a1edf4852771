namespace FormKit;

/// <summary>Whether a problem or an issue stops the work.</summary>
public enum IssueSeverity
{
    /// <summary>It blocks: the definition does not load, or the answers are not accepted.</summary>
    Error,

    /// <summary>It is reported, and the work goes on.</summary>
    Warning,
}
