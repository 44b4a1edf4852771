using FormKit.Diagnostics;
using Microsoft.Extensions.Logging;

namespace FormKit.Sites;

/// <summary>What a site writes to the host's log.</summary>
internal sealed partial class SiteLog(FormKitLogger<Site> logger)
{
    private readonly ILogger _logger = logger;

    /// <summary>Logs for Liquid's <c>log</c> tag, on one line.</summary>
    public void Write(string type, string message)
    {
        LogLevel level = type.StartsWith("error", StringComparison.OrdinalIgnoreCase)
            ? LogLevel.Error
            : LogLevel.Information;
        (type, message) = (type.ReplaceLineEndings(" "), message.ReplaceLineEndings(" "));
        Written(level, type, message);
    }

    public void Failed(Exception fault, string? file)
    {
        string reason = fault is RenderException ? fault.Message : $"{file}: {fault.Message}";
        Failed(reason.ReplaceLineEndings(" "), fault is RenderException or ArgumentException ? null : fault);
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "The GraphQL document '{Name}' has errors in its result.")]
    public partial void QueryRefused(string name);

    [LoggerMessage(Message = "[{Type}] {Text}")]
    private partial void Written(LogLevel level, string type, string text);

    [LoggerMessage(Level = LogLevel.Error, Message = "{Reason}")]
    private partial void Failed(string reason, Exception? fault);
}
