using System.Text;

namespace FormKit.Cli;

/// <summary>
/// The standard streams: results go to <paramref name="Out"/>, and progress and messages to <paramref name="Error"/>.
/// </summary>
internal sealed record Terminal(Stream In, TextWriter Out, TextWriter Error)
{
    /// <summary>Standard output, for results that are not text.</summary>
    public Stream Bytes { get; init; } = Stream.Null;

    /// <summary>Whether a person sees the messages as they come.</summary>
    public bool IsWatched { get; init; }

    /// <summary>Writes UTF-8 with no byte-order mark, whatever the console's code page.</summary>
    public static Terminal OfProcess() => new(
        Console.OpenStandardInput(),
        new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false)) { NewLine = "\n" },
        Console.Error)
    {
        Bytes = Console.OpenStandardOutput(),
        IsWatched = !Console.IsErrorRedirected,
    };
}
