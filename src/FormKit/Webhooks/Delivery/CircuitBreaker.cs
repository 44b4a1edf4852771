using FormKit.Jobs.Running;

namespace FormKit.Webhooks.Delivery;

/// <summary>
/// Spares an endpoint that is struggling, and the retries of the deliveries that wait for it. It is one host's view,
/// and is not stored. Thread-safe.
/// </summary>
internal sealed class CircuitBreaker(WebhookOptions options)
{
    private readonly Lock _gate = new();
    private int _failures;
    private long _lastFailedJob;
    private DateTimeOffset _restUntil;

    // Set from the moment the circuit opens until a request gets through.
    private TimeSpan? _rest;

    // Set while the endpoint is being slowed: halved by each sign of overload, and raised by one for each success.
    private int? _limit;

    private DateTimeOffset _lastSuccess;

    public DateTimeOffset LastSuccess
    {
        get
        {
            lock (_gate)
            {
                return _lastSuccess;
            }
        }
    }

    public LanePolicy Limit(int concurrency, DateTimeOffset now)
    {
        lock (_gate)
        {
            return now < _restUntil
                ? new LanePolicy(0) { ResumeAt = _restUntil }
                : new LanePolicy(_rest is null ? Math.Min(concurrency, _limit ?? concurrency) : 1);
        }
    }

    public void Observe(long jobId, int? status, TimeSpan retryAfter, int concurrency, DateTimeOffset now)
    {
        lock (_gate)
        {
            _lastSuccess = status is >= 200 and < 300 ? now : _lastSuccess;

            // Any other refusal is about one payload, and shows that the endpoint is up.
            if (status is not (null or 408 or 429 or >= 500))
            {
                (_failures, _lastFailedJob, _rest) = (0, 0, null);
                _limit = _limit + 1 < concurrency ? _limit + 1 : null;
                return;
            }

            if (status is 429 or 502 or 504)
            {
                _limit = Math.Max(1, (_limit ?? concurrency) / 2);
            }

            // One delivery that fails again and again says nothing about the others.
            _failures += jobId == _lastFailedJob ? 0 : 1;
            _lastFailedJob = jobId;
            if (_failures >= options.BreakerThreshold && now >= _restUntil)
            {
                _rest = _rest is { } last
                    ? TimeSpan.FromTicks(Math.Min(2 * last.Ticks, options.MaxBreakerRest.Ticks))
                    : options.BreakerRest;
                _restUntil = now + _rest.Value;
            }

            if (status is 429 or 503 && now + retryAfter > _restUntil)
            {
                _restUntil = now + retryAfter;
            }
        }
    }
}
