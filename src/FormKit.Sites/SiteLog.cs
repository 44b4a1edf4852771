using FormKit.Diagnostics;
using Microsoft.Extensions.Logging;

namespace FormKit.Sites;

/// <summary>What a site writes to the host's log.</summary>
internal sealed partial class SiteLog(FormKitLogger<Site> logger)
{
    private const int ShortestHidden = 4;
    private const int MostReasons = 3;

    private readonly ILogger _logger = logger;

    /// <summary>Logs for Liquid's <c>log</c> tag, on one line.</summary>
    public void Write(string type, string message, string place)
    {
        LogLevel level = type.StartsWith("error", StringComparison.OrdinalIgnoreCase)
            ? LogLevel.Error
            : LogLevel.Information;
        (type, message) = (type.ReplaceLineEndings(" "), message.ReplaceLineEndings(" "));
        Written(level, type, message, place);
    }

    public void Failed(Exception fault, string? file)
    {
        string reason = fault is RenderException ? fault.Message : $"{file}: {fault.Message}";
        reason += file is null || reason.StartsWith(file, StringComparison.Ordinal) ? "" : $" (reached from {file})";
        Failed(reason.ReplaceLineEndings(" "), fault is RenderException or ArgumentException ? null : fault);
    }

    /// <summary>An error may quote a variable, which may be a password, so the variables' texts are left out.</summary>
    public void QueryRefused(string name, IEnumerable<string> errors, Hash variables, string place)
    {
        string reason = variables.Where(one => one.Key != "table").SelectMany(one => TextsIn(one.Value))
            .Where(text => text.Length >= ShortestHidden)
            .OrderByDescending(text => text.Length)
            .Aggregate(
                string.Join(' ', errors.Take(MostReasons)),
                (all, text) => all.Replace(text, "…", StringComparison.Ordinal))
            .ReplaceLineEndings(" ");
        QueryRefused(name, reason, place);
    }

    private static IEnumerable<string> TextsIn(object? value) => value switch
    {
        // A property's name is the author's.
        Hash hash => hash.Where(one => one.Key != "name").SelectMany(one => TextsIn(one.Value)),
        List<object?> list => list.SelectMany(TextsIn),
        string text => [text],
        _ => [],
    };

    [LoggerMessage(Level = LogLevel.Warning, Message = "The GraphQL document '{Name}' failed: {Reason} ({Place})")]
    private partial void QueryRefused(string name, string reason, string place);

    [LoggerMessage(Message = "[{Type}] {Text} ({Place})")]
    private partial void Written(LogLevel level, string type, string text, string place);

    [LoggerMessage(Level = LogLevel.Error, Message = "{Reason}")]
    private partial void Failed(string reason, Exception? fault);
}
