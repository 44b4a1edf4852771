using System.CommandLine;
using System.Globalization;
using FormKit.Flows;
using FormKit.Flows.Content;
using FormKit.Projects;
using FormKit.Validation;

namespace FormKit.Cli.Validating;

/// <summary><c>formkit validate</c>.</summary>
internal sealed class ValidateCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _flow = new("FLOW") { Description = "The flow file." };
    private readonly Argument<string> _answers = new("ANSWERS")
    {
        Description = "A file of answers as JSON, or - for standard input.",
    };
    private readonly Option<bool> _lines = new("--lines")
    {
        Description = "Reads one set of answers a line, and prints one result a line.",
    };
    private readonly Option<string> _validators = RuleHost.ValidatorsOption();
    private readonly Option<string> _now = new("--now")
    {
        HelpName = "ISO",
        Description = "The time that relative dates count from.",
    };
    private readonly Option<string> _zone = new("--time-zone")
    {
        HelpName = "ID",
        Description = "The time zone, in place of the flow's.",
    };
    private readonly Option<string> _culture = new("--culture")
    {
        HelpName = "NAME",
        Description = "The language of the messages.",
    };
    private readonly Option<int?> _maxBytes = new("--max-bytes")
    {
        HelpName = "N",
        Description = "The size limit of one set; by default 1 MB.",
    };
    private readonly Option<int?> _maxDepth = new("--max-depth")
    {
        HelpName = "N",
        Description = "The nesting limit; by default 64.",
    };
    private readonly Option<string[]> _allowed = RuleHost.AllowHostOption();

    public ValidateCommand(Terminal terminal)
        : base("validate", "Checks answers against a flow, and prints the kept answers and the issues as JSON.")
    {
        _terminal = terminal;
        Add(_flow);
        Add(_answers);
        Array.ForEach<Option>([_lines, _validators, _now, _zone, _culture, _maxBytes, _maxDepth, _allowed], Add);
        SetAction(RunAsync);
    }

    private static CultureInfo? CultureOf(string? name)
    {
        try
        {
            return name is null ? null : CultureInfo.GetCultureInfo(name, predefinedOnly: true);
        }
        catch (CultureNotFoundException)
        {
            throw new UsageException($"'{name}' is no culture. Write a name such as de or pt-BR.");
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        await using var host = new RuleHost(_terminal, parsed.GetValue(_allowed) ?? []);
        var responder = new Responder { Culture = CultureOf(parsed.GetValue(_culture)) };
        if (await LoadAsync(parsed, host.Options) is not { } flow)
        {
            return ExitCode.Unusable;
        }

        string path = parsed.GetRequiredValue(_answers);
        await using Stream input = path switch
        {
            "-" => _terminal.In,
            _ => File.Exists(path) ? File.OpenRead(path) : throw new UsageException($"There is no file '{path}'."),
        };
        bool byLine = parsed.GetValue(_lines);
        var reader = new AnswerInput(input, host.Options.MaxAnswerBytes, _terminal.Out.Flush);
        int code = ExitCode.Fine;
        foreach ((int index, byte[] answers) in (byLine ? reader.ReadLines() : [reader.ReadAll()]).Index())
        {
            Verdict verdict = await flow.ValidateAsync(answers, responder, cancellationToken);
            await _terminal.Out.WriteLineAsync(VerdictJson.Write(verdict));
            if (!verdict.IsReadable)
            {
                await _terminal.Error.WriteLineAsync(
                    $"{path}: {(byLine ? $"line {index + 1}: " : "")}{verdict.Issues[0]}");
            }

            code = verdict.IsReadable
                ? Math.Max(code, verdict.IsValid ? ExitCode.Fine : ExitCode.Invalid)
                : ExitCode.Unusable;
        }

        return code;
    }

    private async Task<Flow?> LoadAsync(ParseResult parsed, FormValidationOptions options)
    {
        options.MaxAnswerBytes = parsed.GetValue(_maxBytes) ?? options.MaxAnswerBytes;
        options.MaxDepth = parsed.GetValue(_maxDepth) ?? options.MaxDepth;
        if (options is { MaxAnswerBytes: < 2 or > AnswerInput.LargestLimit } or { MaxDepth: < 1 or > 256 })
        {
            throw new UsageException(
                $"Give --max-bytes from 2 to {AnswerInput.LargestLimit}, and --max-depth from 1 to 256.");
        }

        string? zone = parsed.GetValue(_zone);
        if (zone is not null && !TimeZoneInfo.TryFindSystemTimeZoneById(zone, out _))
        {
            throw new UsageException($"'{zone}' is no time zone. Write an IANA name such as Europe/Berlin.");
        }

        FlowFile file = FlowFile.Read(parsed.GetRequiredValue(_flow), options, parsed.GetValue(_validators));
        foreach (ProjectProblem problem in file.Problems)
        {
            await _terminal.Error.WriteLineAsync(problem.ToString());
        }

        if (file.Content is not { } written)
        {
            return null;
        }

        FlowContent content = written with { TimeZone = zone ?? written.TimeZone };
        options.Clock = parsed.GetValue(_now) is { } now ? FixedClock.Parse(now, content.TimeZone) : null;
        file.Validators.ToList().ForEach(validator => options.Rules.AddValidator(validator));
        return Flow.Parse(content, options);
    }
}
