using FormKit.Records;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace FormKit.Events;

internal static class EventServices
{
    public static void AddEvents(this IServiceCollection services)
    {
        services.TryAddSingleton(provider => new EventPublisher(
            provider.GetServices<EventSink>(),
            provider.GetRequiredService<RecordDatabase>(),
            provider.GetRequiredService<TimeProvider>()));
        services.TryAddEnumerable(ServiceDescriptor.Singleton<RecordObserver, RecordEvents>());
    }
}
