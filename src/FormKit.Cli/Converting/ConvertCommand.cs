using System.CommandLine;
using FormKit.SurveyJs;

namespace FormKit.Cli.Converting;

/// <summary><c>formkit convert</c>.</summary>
internal sealed class ConvertCommand : Command
{
    private const long LargestFile = 16 * 1024 * 1024;

    private readonly Terminal _terminal;
    private readonly Argument<string> _path = new("FILE") { Description = "A SurveyJS definition." };

    public ConvertCommand(Terminal terminal)
        : base("convert", "Prints a SurveyJS definition as flow content, and says what it could not carry over.")
    {
        _terminal = terminal;
        Add(_path);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        string path = parsed.GetRequiredValue(_path);
        if (!File.Exists(path))
        {
            throw new UsageException($"There is no file '{path}'.");
        }

        if (new FileInfo(path).Length > LargestFile)
        {
            throw new UsageException($"'{path}' is larger than the limit of 16 MB.");
        }

        await using var host = new RuleHost(_terminal, []);
        var conversion = SurveyJsConversion.From(await File.ReadAllBytesAsync(path, cancellationToken), host.Options);
        foreach (Problem problem in conversion.Problems)
        {
            await _terminal.Error.WriteLineAsync($"{path}: {problem}");
        }

        if (conversion.Content is not { } content)
        {
            return ExitCode.Invalid;
        }

        await _terminal.Out.WriteLineAsync(content.ToJson());
        await _terminal.Out.FlushAsync(cancellationToken);
        return ExitCode.Fine;
    }
}
