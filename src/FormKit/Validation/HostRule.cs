namespace FormKit.Validation;

/// <summary>
/// A rule written as a class: a <see cref="FieldRule"/> or a <see cref="FormRule"/>. Each call has a service scope of
/// its own, so rules that run at the same time never share a scoped service such as a <c>DbContext</c>.
/// </summary>
public abstract class HostRule
{
    /// <summary>Derive from <see cref="FieldRule"/> or <see cref="FormRule"/> instead.</summary>
    protected HostRule()
    {
    }

    internal abstract ValueTask RunAsync(FormRuleContext context, CancellationToken cancellationToken);
}
