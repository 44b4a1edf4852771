using GraphQL.Resolvers;
using GraphQL.Types;

namespace FormKit.GraphQL;

/// <summary>Gives a schema the newer parts of introspection, which tools ask for and GraphQL.NET leaves out.</summary>
internal static class Introspection
{
    public static void Initialize(Schema schema)
    {
        (schema.Features.RepeatableDirectives, schema.Features.DeprecationOfInputValues) = (true, true);
        schema.Initialize();

        IGraphType Named(string name) => schema.AllTypes[name]!;
        void Add(string owner, string name, IGraphType type, object? value) =>
            ((IObjectGraphType)Named(owner)).AddField(
            new FieldType { Name = name, ResolvedType = type, Resolver = new FuncFieldResolver<object?>(_ => value) });

        // No scalar of the schema has a specification of its own, and no directive is deprecated.
        Add("__Type", "specifiedByURL", Named("String"), null);
        Add("__Directive", "isDeprecated", new NonNullGraphType(Named("Boolean")), false);
        Add("__Directive", "deprecationReason", Named("String"), null);
        foreach ((string owner, string list) in new[] { ("__Schema", "directives"), ("__Directive", "args") })
        {
            ((IObjectGraphType)Named(owner)).GetField(list)!.Arguments =
                new(new QueryArgument(Named("Boolean")) { Name = "includeDeprecated", DefaultValue = false });
        }
    }
}
