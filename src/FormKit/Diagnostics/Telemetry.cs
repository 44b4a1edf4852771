using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace FormKit.Diagnostics;

/// <summary>
/// FormKit's traces and metrics. They name flows, kinds and lanes, and never hold an answer or a secret.
/// </summary>
internal sealed class Telemetry : IDisposable
{
    private const string Name = "FormKit";

    private static readonly ActivitySource Source = new(Name);

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30],
    };

    private readonly Meter _meter;
    private readonly Histogram<double> _saves;
    private readonly Histogram<double> _attempts;

    public Telemetry(IMeterFactory? meters = null)
    {
        _meter = meters?.Create(Name) ?? new Meter(Name);
        _saves = _meter.CreateHistogram(
            "formkit.submission.duration", "s", "Storing or refusing a submission or a page.", null, Seconds);
        _attempts = _meter.CreateHistogram(
            "formkit.job.duration", "s", "One attempt at a job, such as a webhook's delivery.", null, Seconds);
    }

    /// <summary>What a new job keeps of the trace. A host that does not trace FormKit stores nothing for it.</summary>
    public static string? CurrentTrace =>
        Source.HasListeners() && Activity.Current is { IdFormat: ActivityIdFormat.W3C } current ? current.Id : null;

    private static Activity? Own => Activity.Current is { } activity && activity.Source == Source ? activity : null;

    public static Activity? StartSubmit(string flow) =>
        Source.StartActivity("formkit.submit", ActivityKind.Producer)?.SetTag("formkit.flow", flow);

    public static void SetStatus(string status) => Own?.SetTag("formkit.status", status);

    public static void SetFailed() => Own?.SetStatus(ActivityStatusCode.Error);

    public static Activity? StartJob(string kind, string lane, long id, string? parent)
    {
        // The worker may have been started, or drained, inside a trace that has nothing to do with this job.
        Activity.Current = null;
        return Source.StartActivity("formkit.job", ActivityKind.Consumer, parent)
            ?.SetTag("formkit.job.kind", kind)
            .SetTag("formkit.job.lane", lane)
            .SetTag("formkit.job.id", id);
    }

    public void Saved(string flow, string status, bool finished, TimeSpan duration)
    {
        if (_saves.Enabled)
        {
            _saves.Record(
                duration.TotalSeconds,
                new("formkit.flow", flow),
                new("formkit.status", status),
                new("formkit.finished", finished));
        }

        SetStatus(status);
    }

    public void Attempted(Activity? activity, string kind, string outcome, bool succeeded, TimeSpan duration)
    {
        _attempts.Record(duration.TotalSeconds, new("formkit.job.kind", kind), new("formkit.job.outcome", outcome));
        activity?.SetTag("formkit.job.outcome", outcome)
            .SetStatus(succeeded ? ActivityStatusCode.Unset : ActivityStatusCode.Error);
    }

    public void Dispose() => _meter.Dispose();
}
