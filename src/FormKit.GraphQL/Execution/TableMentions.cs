using GraphQLParser.AST;

namespace FormKit.GraphQL;

/// <summary>Finds the table names that a document spells out.</summary>
internal static class TableMentions
{
    public static IEnumerable<GraphQLStringValue> In(ASTNode? node) => node switch
    {
        GraphQLDocument document => document.Definitions.SelectMany(In),
        GraphQLArgument argument => Named(argument.Name, argument.Value),
        GraphQLObjectValue map => (map.Fields ?? []).SelectMany(field => Named(field.Name, field.Value)),
        GraphQLListValue list => (list.Values ?? []).SelectMany(In),
        IHasSelectionSetNode parent => ((parent as GraphQLField)?.Arguments?.Items ?? [])
            .Concat(parent.SelectionSet?.Selections ?? []).SelectMany(In),
        _ => [],
    };

    private static IEnumerable<GraphQLStringValue> Named(GraphQLName name, GraphQLValue value) =>
        name.StringValue is "table" or "model_schema_name" or "model_name" or "custom_model_type_name" or "type_name"
            ? Names(value)
            : In(value);

    private static IEnumerable<GraphQLStringValue> Names(GraphQLValue value) => value switch
    {
        GraphQLStringValue name => [name],
        GraphQLListValue list => (list.Values ?? []).SelectMany(Names),
        GraphQLObjectValue map => (map.Fields ?? []).Where(field => field.Name.StringValue is "value" or "value_in")
            .SelectMany(field => Names(field.Value)),
        _ => [],
    };
}
