using GraphQL.Types;
using GraphQLParser.AST;

namespace FormKit.GraphQL;

/// <summary>A scalar that carries any JSON value. Variables within a literal are left for the resolver.</summary>
internal sealed class JsonScalar : ScalarGraphType
{
    public JsonScalar(string name, string? description)
    {
        Name = name;
        Description = description;
    }

    public override object? ParseValue(object? value) => value;

    public override object? Serialize(object? value) =>
        value is DateTimeOffset instant ? Plain.Instant(instant) : value;

    public override bool CanParseLiteral(GraphQLValue value) => true;

    public override object? ParseLiteral(GraphQLValue value) => value switch
    {
        GraphQLStringValue text => text.Value.ToString(),
        GraphQLEnumValue word => word.Name.StringValue,
        GraphQLIntValue number => PlainValue.ParseNumber(number.Value.ToString()),
        GraphQLFloatValue number => PlainValue.ParseNumber(number.Value.ToString()),
        GraphQLBooleanValue flag => flag.BoolValue,
        GraphQLListValue list => (list.Values ?? []).Select(ParseLiteral).ToList(),
        GraphQLObjectValue map =>
            Plain.ToHash((map.Fields ?? []).Select(field => (field.Name.StringValue, ParseLiteral(field.Value)))),
        GraphQLVariable variable => variable,
        _ => null,
    };
}
