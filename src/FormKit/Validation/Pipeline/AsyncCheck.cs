namespace FormKit.Validation.Pipeline;

/// <summary>A rule that waits on something, and so runs last, under a time limit.</summary>
internal sealed record AsyncCheck(
    string Name,
    Func<FormRuleContext, CancellationToken, ValueTask> RunAsync,
    TimeSpan? Timeout,
    RuleFailure OnFailure);
