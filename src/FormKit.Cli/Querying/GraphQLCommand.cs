using System.CommandLine;
using System.Text.Json;
using FormKit.GraphQL;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace FormKit.Cli.Querying;

/// <summary><c>formkit graphql</c>.</summary>
internal sealed class GraphQLCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _folder = new("DIR") { Description = "The project folder." };
    private readonly Argument<string> _file =
        new("FILE") { Description = "A GraphQL document, or - for standard input." };
    private readonly Option<string> _variables =
        new("--variables") { HelpName = "JSON", Description = "An object of the variables' values." };
    private readonly Option<string> _operation =
        new("--operation") { HelpName = "NAME", Description = "The one to run, if there are several." };
    private readonly Option<string[]> _hosts = RuleHost.AllowHostOption();
    private readonly DatabaseOption _database = new();

    public GraphQLCommand(Terminal terminal)
        : base("graphql", "Runs a GraphQL document on a project's records, and prints the response.")
    {
        _terminal = terminal;
        Add(_folder);
        Add(_file);
        Add(_variables);
        Add(_operation);
        Add(_database);
        Add(_hosts);
        SetAction(RunAsync);
    }

    private static JsonElement ReadVariables(string? json)
    {
        try
        {
            return JsonElement.Parse(json ?? "{}") is { ValueKind: JsonValueKind.Object } variables
                ? variables
                : throw new UsageException("--variables takes a JSON object.");
        }
        catch (JsonException fault)
        {
            throw new UsageException($"--variables is not valid JSON: {fault.Message}");
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        (string folder, string file) = (parsed.GetRequiredValue(_folder), parsed.GetRequiredValue(_file));
        using var reader = new StreamReader(file == "-" ? _terminal.In : File.OpenRead(file));
        var call = new GraphQLCall
        {
            Query = await reader.ReadToEndAsync(cancellationToken),
            Variables = ReadVariables(parsed.GetValue(_variables)),
            OperationName = parsed.GetValue(_operation),
        };

        var services = new ServiceCollection();
        services.AddLogging(log => log.AddProvider(new TerminalLog(_terminal.Error)).SetMinimumLevel(LogLevel.Warning));
        FormKitBuilder formKit = services.AddFormKit().AddScripting().AddSurveyJs().AddSite(folder).AddWeb()
            .AddHttp(http => http.Allow(parsed.GetValue(_hosts) ?? []));
        DatabaseOption.Use(formKit, folder, parsed.GetValue(_database));
        await using ServiceProvider provider = services.BuildServiceProvider();

        GraphQLReply reply = await provider.GetRequiredService<GraphQLRunner>().RunAsync(call, cancellationToken);
        await _terminal.Out.WriteLineAsync(reply.ToString());
        return reply.Succeeded ? ExitCode.Fine : ExitCode.Invalid;
    }
}
