using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Hooks;

/// <summary>The host's way of giving a new service scope the state of whoever is calling.</summary>
internal sealed class CarriedState(Action<IServiceProvider> copy)
{
    /// <summary>Copies all such state into a scope. Call it on the caller's own thread.</summary>
    public static IServiceProvider CopyInto(AsyncServiceScope scope)
    {
        foreach (CarriedState state in scope.ServiceProvider.GetService<IEnumerable<CarriedState>>() ?? [])
        {
            state.Copy(scope.ServiceProvider);
        }

        return scope.ServiceProvider;
    }

    private void Copy(IServiceProvider services) => copy(services);
}
