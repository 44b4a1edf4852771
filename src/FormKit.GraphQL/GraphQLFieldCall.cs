using System.Text.Json;
using GraphQL;
using GraphQL.Execution;
using GraphQLParser.AST;

namespace FormKit.GraphQL;

/// <summary>A field that a document asks for. It is valid only while the field is being resolved.</summary>
public sealed class GraphQLFieldCall
{
    private readonly IResolveFieldContext _context;

    internal GraphQLFieldCall(IResolveFieldContext context)
    {
        _context = context;
    }

    /// <summary>The field's name in the schema.</summary>
    public string Name => _context.FieldDefinition.Name;

    /// <summary>A JSON object of the arguments that were given or have a default.</summary>
    public JsonElement Arguments => Plain.ToElement(Input);

    /// <inheritdoc cref="GraphQLCall.UserId"/>
    public RecordId? UserId => Run.UserId;

    internal GraphRun Run => (GraphRun)_context.UserContext[GraphRun.Key]!;

    internal CancellationToken CancellationToken => _context.CancellationToken;

    /// <summary>The field's place in the document, which is the same for every parent that it is asked of.</summary>
    internal GraphQLField Place => _context.FieldAst;

    internal Hash Input => field ??= Fit(Plain.ToHash(
        from argument in _context.Arguments ?? Enumerable.Empty<KeyValuePair<string, ArgumentValue>>()
        where argument.Value.Value is not null || argument.Value.Source != ArgumentSource.FieldDefault
        select (argument.Key, Plain.From(argument.Value.Value, Substitute))));

    internal string? Text(string argument) => (Run.IsLoose, _context.Arguments) switch
    {
        (false, { } all) when all.TryGetValue(argument, out ArgumentValue given) && given.Value is string text => text,
        _ => Input.Text(argument),
    };

    private Hash Fit(Hash given) => Run.IsLoose && _context.FieldDefinition.Arguments is { } declared
        ? LooseTypes.Fit(given, declared.Select(argument => (argument.Name, argument.ResolvedType!)))
        : given;

    private object? Substitute(object value) => value is GraphQLVariable variable
        ? Plain.From(_context.Variables.ValueFor(variable.Name.StringValue))
        : value;
}
