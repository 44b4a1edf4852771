using GraphQL;
using GraphQL.Execution;
using GraphQL.Types;
using GraphQL.Validation;
using GraphQL.Validation.Errors;
using GraphQL.Validation.Rules;
using GraphQLParser;
using GraphQLParser.AST;
using GraphQLParser.Exceptions;

namespace FormKit.GraphQL;

/// <summary>A document that has been parsed, measured and validated, and can be run any number of times.</summary>
internal sealed record PreparedDocument(string Text, GraphQLDocument? Document, IReadOnlyList<ExecutionError> Errors)
{
    // A variable that is declared and not used does no harm, and real files have them.
    private static readonly IValidationRule[] Rules =
        [.. DocumentValidator.CoreRules.Where(one => one is not NoUnusedVariables)];

    private static readonly (string Theirs, string Ours)[] Rewordings =
    [
        ("Cannot query field", "FormKit does not offer the field"),
        ("Unknown argument", "FormKit does not offer the argument"),
        ("Unknown type", "FormKit does not offer the type"),
        ("Unknown field.", "FormKit does not offer this field."),
    ];

    /// <summary>The mismatched types that are converted and reported.</summary>
    public IReadOnlyList<ExecutionError> Warnings { get; private init; } = [];

    /// <summary>Whether a variable may bring a value of another type than its place has.</summary>
    public bool IsLoose { get; private init; }

    public static async Task<PreparedDocument> CreateAsync(string text, Schema schema, GraphQLOptions options)
    {
        if (text.Length > options.MaxLength)
        {
            return Refused($"The document is longer than {options.MaxLength} characters. Pass data as variables.");
        }

        GraphQLDocument document;
        try
        {
            // The parser fails while it words an error, if a line ends in a carriage return alone.
            text = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
            document = Parser.Parse(text, new() { Ignore = IgnoreOptions.Comments });
        }
        catch (GraphQLSyntaxErrorException fault)
        {
            return new(text, null, [new SyntaxError(fault)]);
        }
        catch (GraphQLMaxDepthExceededException)
        {
            return Refused(
                $"The document nests deeper than {options.MaxDepth} fields, or has a value nested too deeply.");
        }

        (int depth, double fields) = DocumentSize.Of(document);
        if (depth > options.MaxDepth || fields > options.MaxFields)
        {
            return Refused(depth > options.MaxDepth
                ? $"The document nests deeper than {options.MaxDepth} fields."
                : $"The document has more than {options.MaxFields} fields, with its fragments spread.");
        }

        if (document.Definitions.OfType<GraphQLOperationDefinition>().FirstOrDefault() is not { } operation)
        {
            return Refused("The document has no query or mutation.");
        }

        HashSet<Location> inRanges = LooseTypes.ReadRanges(document);

        // Variables are checked on each run, so an operation without any stands in here.
        IValidationResult result = await new DocumentValidator().ValidateAsync(new ValidationOptions
        {
            Schema = schema,
            Document = document,
            Rules = Rules,
            Operation = new GraphQLOperationDefinition(new GraphQLSelectionSet([])) { Operation = operation.Operation },
        }).ConfigureAwait(false);

        // A variable of an unknown type would be reported twice.
        bool hasUnknownType = result.Errors.Any(error => error is KnownTypeNamesError);
        ILookup<bool, ExecutionError> isConverted = result.Errors
            .Where(error => !hasUnknownType || error is not VariablesAreInputTypesError)
            .ToLookup(error => error is VariablesInAllowedPositionError
                && (options.TypeMismatch != TypeMismatchMode.Error || IsHarmless(error)));
        return new(text, isConverted[false].Any() ? null : document, [.. isConverted[false].Select(Explain)])
        {
            IsLoose = isConverted[true].Any(),
            Warnings =
                [.. isConverted[true].Where(
                    one => options.TypeMismatch == TypeMismatchMode.Warning && !IsHarmless(one))],
        };

        bool IsHarmless(ExecutionError mismatch) => LooseTypes.IsHarmless(mismatch, inRanges);

        PreparedDocument Refused(string message) => new(text, null, [new ExecutionError(message)]);
    }

    private static ExecutionError Explain(ExecutionError error)
    {
        var plain = new ExecutionError(Rewordings.Aggregate(
            error.Message, (message, words) => message.Replace(words.Theirs, words.Ours, StringComparison.Ordinal)));
        error.Locations?.ForEach(plain.AddLocation);
        return plain;
    }
}
