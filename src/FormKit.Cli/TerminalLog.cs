using Microsoft.Extensions.Logging;

namespace FormKit.Cli;

/// <summary>Writes each log entry as one line, with an exception's message but not its stack.</summary>
internal sealed class TerminalLog(TextWriter writer) : ILoggerProvider, ILogger
{
    private readonly TextWriter _writer = TextWriter.Synchronized(writer);

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter) =>
        _writer.WriteLine($"{formatter(state, exception)} {exception?.Message}".TrimEnd());

    public void Dispose() => _writer.Flush();
}
