using FormKit.Records;
using Microsoft.Extensions.Options;

namespace FormKit.Events;

internal sealed class EventRetention(IOptions<EventOptions> options, RecordDatabase database, TimeProvider time)
    : DocumentRetention(EventRecorder.Table, database, time)
{
    protected override TimeSpan? KeepFor => options.Value.KeepFor;
}
