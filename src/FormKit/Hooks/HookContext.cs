namespace FormKit.Hooks;

/// <summary>What an implementation of a hook can use.</summary>
public sealed class HookContext
{
    internal HookContext(IServiceProvider services, CancellationToken cancellationToken)
    {
        (Services, CancellationToken) = (services, cancellationToken);
    }

    /// <summary>The host's services, in a scope that one firing's implementations share.</summary>
    public IServiceProvider Services { get; }

    /// <summary>Cancelled when the caller gives up.</summary>
    public CancellationToken CancellationToken { get; }
}
