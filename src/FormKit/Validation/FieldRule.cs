namespace FormKit.Validation;

/// <summary>Checks one answer. It runs only once that answer has passed its cheaper rules.</summary>
public abstract class FieldRule : HostRule
{
    /// <summary>Checks <see cref="RuleContext.Value"/>.</summary>
    /// <param name="context">The answer, and the other answers.</param>
    /// <param name="cancellationToken">Cancelled at the rule's time limit, or when the caller gives up.</param>
    /// <returns>What is wrong, or null.</returns>
    public abstract ValueTask<Finding?> CheckAsync(RuleContext context, CancellationToken cancellationToken);

    internal sealed override async ValueTask RunAsync(FormRuleContext context, CancellationToken cancellationToken) =>
        context.Add(await CheckAsync(context, cancellationToken).ConfigureAwait(false));
}
