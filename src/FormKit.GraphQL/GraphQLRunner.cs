using System.Collections.Concurrent;
using System.Text.Json;
using FormKit.Text;
using GraphQL;
using GraphQL.Execution;
using GraphQL.Types;
using GraphQLParser;
using Microsoft.Extensions.Logging;

namespace FormKit.GraphQL;

/// <summary>Runs GraphQL documents on the host's records. It is a thread-safe singleton.</summary>
/// <remarks>A document can read and change every table and user, so take documents only from administrators.</remarks>
public sealed partial class GraphQLRunner
{
    private const int MaxCachedCharacters = 4_000_000;

    private readonly ConcurrentDictionary<string, PreparedDocument> _prepared = new(StringComparer.Ordinal);
    private readonly SerialExecuter _executer = new();
    private readonly Lazy<Schema> _schema;
    private readonly TableCatalog _tables;
    private readonly GraphQLOptions _options;
    private readonly ILogger _logger;
    private int _cachedCharacters;

    internal GraphQLRunner(
        Func<IEnumerable<GraphQLExtension>> extensions,
        TableCatalog tables,
        GraphQLOptions options,
        ILogger logger)
    {
        _schema = new Lazy<Schema>(() => SchemaFactory.Create(extensions()));
        _tables = tables;
        _options = options;
        _logger = logger;
    }

    /// <summary>Runs a document. What is wrong with it, or is refused, comes back in the reply's errors.</summary>
    /// <exception cref="StoreException">The database failed.</exception>
    public Task<GraphQLReply> RunAsync(GraphQLCall call, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(call);
        Hash? variables;
        try
        {
            variables = call.Variables.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null
                ? []
                : Plain.From(call.Variables) as Hash;
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException)
        {
            variables = null;
        }

        return variables is null
            ? Task.FromResult(Reply([new ExecutionError("The variables must be a well-formed JSON object.")]))
            : RunAsync(call, variables, null, cancellationToken);
    }

    /// <summary>
    /// Lists what is wrong with a document, without running it. Naming a table that is not declared is a warning.
    /// </summary>
    public async Task<IReadOnlyList<Problem>> CheckAsync(string document, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(document);
        PreparedDocument prepared = await PrepareAsync(document)
            .AsTask()
            .WaitAsync(cancellationToken)
            .ConfigureAwait(false);
        return
        [
            .. prepared.Errors.Concat(prepared.Warnings).Select(error => new Problem
            {
                Severity = prepared.Warnings.Contains(error) ? IssueSeverity.Warning : IssueSeverity.Error,
                Place = error.Locations is [var at, ..] ? Place(at) : "",
                Message = error.Message.Split('\n')[0],
            }),
            .. from mention in TableMentions.In(prepared.Document)
               let name = mention.Value.ToString()
               where _tables.Find(name) is null
               select new Problem
               {
                   Place = Place(Location.FromLinearPosition(document, mention.Location.Start)),
                   Severity = IssueSeverity.Warning,
                   Message = $"The folder has no table '{name}', so the host must declare it."
                       + Spelling.Hint(name, _tables.Public.Select(table => table.Name)),
               },
        ];

        static string Place(Location at) => $"line {at.Line}, column {at.Column}";
    }

    internal async Task<GraphQLReply> RunAsync(
        GraphQLCall call,
        Hash variables,
        object? state,
        CancellationToken cancellationToken)
    {
        PreparedDocument prepared = await PrepareAsync(call.Query).ConfigureAwait(false);
        if (prepared.Document is null)
        {
            return Reply(prepared.Errors);
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var run = new GraphRun(_options, stop) { UserId = call.UserId, State = state, IsLoose = prepared.IsLoose };
        try
        {
            ExecutionResult result = await _executer.ExecuteAsync(new ExecutionOptions
            {
                Schema = _schema.Value,
                Query = prepared.Text,
                Document = prepared.Document,
                OperationName = string.IsNullOrEmpty(call.OperationName) ? null : call.OperationName,
                Variables = new Inputs(variables),
                ValidationRules = [],
                UserContext = new Dictionary<string, object?> { [GraphRun.Key] = run },
                ThrowOnUnhandledException = true,
                CancellationToken = stop.Token,
            }).ConfigureAwait(false);

            GraphQLReply reply = Reply(result.Errors ?? []);
            reply.Markup = run.Markup;
            if (result.Executed)
            {
                reply.Body["data"] = Plain.From((result.Data as ExecutionNode)?.ToValue());
            }

            return reply;
        }
        catch (OperationCanceledException) when (run.IsOverspent)
        {
            return Reply(
            [
                new ExecutionError(
                    $"The call reads more than {_options.MaxCost} fields and records. Ask for smaller pages, or "
                    + "limit its relations. Mutations that had already run are kept."),
            ]);
        }
    }

    internal async ValueTask<PreparedDocument> PrepareAsync(string text)
    {
        if (_prepared.TryGetValue(text, out PreparedDocument? known))
        {
            return known;
        }

        PreparedDocument prepared = await PreparedDocument.CreateAsync(text, _schema.Value, _options)
            .ConfigureAwait(false);
        if (prepared.Document is not null)
        {
            if (Interlocked.Add(ref _cachedCharacters, text.Length) > MaxCachedCharacters)
            {
                _cachedCharacters = text.Length;
                _prepared.Clear();
            }

            _prepared[text] = prepared;
            foreach (ExecutionError warning in prepared.Warnings)
            {
                LogMismatch(warning.Message);
            }
        }

        return prepared;
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "A GraphQL document's value is converted: {Mismatch}")]
    private partial void LogMismatch(string mismatch);

    private static GraphQLReply Reply(IEnumerable<ExecutionError> errors) =>
        new(
            errors.Select(object? (error) => Describe(error)).ToList() is { Count: > 0 } list
                ? new() { ["errors"] = list }
                : []);

    private static Hash Describe(ExecutionError error)
    {
        Hash described = new() { ["message"] = error.Message };
        if (error.Locations is { } places)
        {
            described["locations"] =
                Plain.From(places.Select(at => Plain.ToHash(("line", at.Line), ("column", at.Column))));
        }

        if (error.Path is { } path)
        {
            described["path"] = Plain.From(path);
        }

        return described;
    }
}
