using System.Text.RegularExpressions;
using GraphQL;
using GraphQL.Types;
using GraphQLParser;
using GraphQLParser.AST;

namespace FormKit.GraphQL;

/// <summary>Lets a document give a value of one type where the schema has another.</summary>
internal static partial class LooseTypes
{
    /// <summary>
    /// Turns the numbers in properties' ranges into text, and gives the places of the variables there.
    /// </summary>
    public static HashSet<Location> ReadRanges(GraphQLDocument document)
    {
        HashSet<Location> variables = [];
        IEnumerable<GraphQLObjectField> bounds =
            from filter in ObjectsIn(document)
            where filter.Exists(field => field.Name.StringValue == "name")
            from range in filter
            where range.Name.StringValue == "range"
            from bound in (range.Value as GraphQLObjectValue)?.Fields ?? []
            select bound;
        foreach (GraphQLObjectField bound in bounds)
        {
            if (bound.Value is (GraphQLIntValue or GraphQLFloatValue) and IHasValueNode number)
            {
                bound.Value = new GraphQLStringValue(number.Value) { Location = bound.Value.Location };
            }
            else if (bound.Value is GraphQLVariable)
            {
                variables.Add(Location.FromLinearPosition(document.Source, bound.Value.Location.Start));
            }
        }

        return variables;
    }

    /// <summary>
    /// Whether a mismatch has only one meaning: a number in a range, or a whole number for any number.
    /// </summary>
    public static bool IsHarmless(ExecutionError mismatch, HashSet<Location> inRanges) =>
        NumberMismatch().Match(mismatch.Message) is { Success: true } found
        && (found.Groups["wanted"].Value == "Float" || mismatch.Locations!.Exists(inRanges.Contains));

    /// <summary>Converts the arguments of a field, or the members of an input.</summary>
    /// <exception cref="ArgumentException">One is unknown, does not fit, or is required and missing.</exception>
    public static Hash Fit(Hash given, IEnumerable<(string Name, IGraphType Type)> declared)
    {
        Dictionary<string, IGraphType> types = declared.ToDictionary();
        return Plain.ToHash(given.Keys.Union(types.Keys.Where(name => types[name] is NonNullGraphType)).Select(name =>
            (name, Fit(name, given.Value(name), types.GetValueOrDefault(name) ?? throw Unknown(name)))));

        static ArgumentException Unknown(string name) => new($"FormKit does not offer the field '{name}' here.");
    }

    // The library's error tells the two types only in its message.
    [GeneratedRegex("of type '(?:Int|Float)!?' used in position expecting type '(?<wanted>[^']+)'")]
    private static partial Regex NumberMismatch();

    private static object? Fit(string name, object? value, IGraphType type) => (type, value) switch
    {
        (NonNullGraphType, null) => throw new ArgumentException($"'{name}' needs a value."),
        (_, null) => null,
        (NonNullGraphType required, _) => Fit(name, value, required.ResolvedType!),
        (ListGraphType list, _) =>
            (value as List<object?> ?? [value]).ConvertAll(item => Fit(name, item, list.ResolvedType!)),
        (IInputObjectGraphType input, Hash members) =>
            Fit(members, input.Fields.Select(field => (field.Name, field.ResolvedType!))),
        (JsonScalar, _) => value,
        (_, List<object?> and [var only]) => Fit(name, only, type),
        _ => FitScalar(value, type) ?? throw Misfit(name, type),
    };

    private static object? FitScalar(object value, IGraphType type) => (type.Name, value) switch
    {
        (_, Hash or List<object?>) => null,
        ("String" or "ID", _) => Plain.ToText(value),
        ("Int", _) => TypedValue.Coerce(PropertyType.Integer, value),
        ("Float", _) => TypedValue.Coerce(PropertyType.Float, value),
        ("Boolean", _) => TypedValue.Coerce(PropertyType.Boolean, value),
        _ => (type as EnumerationGraphType)?.Values.FindByName(Plain.ToText(value))?.Name,
    };

    private static ArgumentException Misfit(string name, IGraphType type) =>
        new($"The value of '{name}' cannot be read as {type.Name}.");

    private static IEnumerable<List<GraphQLObjectField>> ObjectsIn(ASTNode node) => node switch
    {
        GraphQLDocument document => document.Definitions.SelectMany(ObjectsIn),
        GraphQLArgument argument => ObjectsIn(argument.Value),
        GraphQLObjectValue { Fields: { } fields } => fields.SelectMany(field => ObjectsIn(field.Value)).Append(fields),
        GraphQLListValue list => (list.Values ?? []).SelectMany(ObjectsIn),
        IHasSelectionSetNode parent => ((parent as GraphQLField)?.Arguments?.Items ?? [])
            .Concat(parent.SelectionSet?.Selections ?? []).SelectMany(ObjectsIn),
        _ => [],
    };
}
