using System.Text;

namespace FormKit.Cli;

/// <summary>The standard streams: results go to <paramref name="Out"/>, and progress and messages to <paramref name="Error"/>.</summary>
internal sealed record Terminal(Stream In, TextWriter Out, TextWriter Error)
{
    /// <summary>Writes UTF-8 with no byte-order mark, whatever the console's code page.</summary>
    public static Terminal OfProcess() => new(
        Console.OpenStandardInput(),
        new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false)) { NewLine = "\n" },
        Console.Error);
}
