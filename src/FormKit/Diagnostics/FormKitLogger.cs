using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace FormKit.Diagnostics;

/// <summary>
/// The host's logger for <typeparamref name="T"/>, or a silent one where the host has no logging. Registering a null
/// logger instead would silence a host that calls <c>AddLogging</c> after <c>AddFormKit</c>.
/// </summary>
internal sealed class FormKitLogger<T>(ILoggerFactory? factory = null) : ILogger
{
    private readonly ILogger _inner = factory?.CreateLogger<T>() ?? NullLogger<T>.Instance;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => _inner.BeginScope(state);

    public bool IsEnabled(LogLevel logLevel) => _inner.IsEnabled(logLevel);

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter) => _inner.Log(logLevel, eventId, state, exception, formatter);
}
