using Microsoft.Extensions.DependencyInjection;

namespace FormKit;

/// <summary>Configures FormKit in a host. Adapters and features add their methods to it as extensions.</summary>
public sealed class FormKitBuilder
{
    internal FormKitBuilder(IServiceCollection services)
    {
        Services = services;
    }

    /// <summary>The host's services.</summary>
    public IServiceCollection Services { get; }
}
