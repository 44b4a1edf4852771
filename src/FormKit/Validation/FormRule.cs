namespace FormKit.Validation;

/// <summary>
/// Checks a step's or a form's answers together. It runs only when those answers have no error of their own, so a
/// required answer is there and has its type.
/// </summary>
public abstract class FormRule : HostRule
{
    /// <summary>Raises issues on any field, and sets looked-up values.</summary>
    /// <param name="context">The answers so far.</param>
    /// <param name="cancellationToken">Cancelled at the rule's time limit, or when the caller gives up.</param>
    public abstract ValueTask CheckAsync(FormRuleContext context, CancellationToken cancellationToken);

    internal sealed override ValueTask RunAsync(FormRuleContext context, CancellationToken cancellationToken) =>
        CheckAsync(context, cancellationToken);
}
