using GraphQL;
using GraphQL.Conversion;
using GraphQL.Resolvers;
using GraphQL.Types;
using GraphQL.Utilities;
using GraphQLParser;
using GraphQLParser.AST;
using GraphQLParser.Visitors;

namespace FormKit.GraphQL;

/// <summary>Builds the schema from the extensions' declarations.</summary>
internal sealed class SchemaFactory(Dictionary<string, GraphQLExtension> owners) : SchemaBuilder
{
    public static Schema Create(IEnumerable<GraphQLExtension> extensions)
    {
        Dictionary<string, GraphQLExtension> owners = new(StringComparer.Ordinal);
        List<ASTNode> definitions = [];
        foreach (GraphQLExtension extension in extensions)
        {
            List<ASTNode> own = Parser.Parse(extension.Schema, new() { Ignore = IgnoreOptions.All }).Definitions;
            definitions.AddRange(own);
            foreach (string field in own.SelectMany(RootFields).Where(field => !owners.TryAdd(field, extension)))
            {
                throw new InvalidOperationException(
                    $"{extension.GetType().Name} adds the GraphQL field '{field}', which exists. Rename it.");
            }
        }

        InheritFields(definitions);
        JsonScalar[] scalars =
        [
            .. definitions.OfType<GraphQLScalarTypeDefinition>()
                .Select(one => new JsonScalar(one.Name.StringValue, one.Description?.Value.ToString())),
        ];
        definitions.RemoveAll(one => one is GraphQLScalarTypeDefinition);

        Schema schema = new SchemaFactory(owners).Build(new SDLPrinter().Print(new GraphQLDocument(definitions)));
        schema.NameConverter = DefaultNameConverter.Instance;

        // Integer properties have 64 bits, and GraphQL's own Int only 32.
        schema.RegisterTypes([.. scalars, new LongGraphType { Name = "Int" }]);
        Introspection.Initialize(schema);
        return schema;
    }

    /// <summary>Joins the declarations that are embedded in a type's assembly.</summary>
    public static string Embedded(Type owner, params string[] names) => string.Join('\n', names.Select(name =>
    {
        string resource = owner.Assembly.GetManifestResourceNames()
            .Single(one => one.EndsWith($".{name}.graphql", StringComparison.Ordinal));
        using var reader = new StreamReader(owner.Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }));

    protected override FieldType ToFieldType(string parentTypeName, GraphQLFieldDefinition fieldDef)
    {
        FieldType field = base.ToFieldType(parentTypeName, fieldDef);
        field.Resolver = new NodeResolver(IsRoot(parentTypeName) ? owners[field.Name] : null);
        return field;
    }

    protected override InterfaceGraphType ToInterfaceType(GraphQLInterfaceTypeDefinition interfaceDef)
    {
        InterfaceGraphType type = base.ToInterfaceType(interfaceDef);

        // Interfaces serve fragments only. No field returns one.
        type.ResolveType = _ => null;
        foreach (FieldType field in type.Fields)
        {
            field.Resolver = null;
        }

        return type;
    }

    private static bool IsRoot(string type) => type is "RootQuery" or "RootMutation";

    private static IEnumerable<string> RootFields(ASTNode node) =>
        node is INamedNode named and IHasFieldsDefinitionNode { Fields: { } fields } && IsRoot(named.Name.StringValue)
            ? fields.Select(field => field.Name.StringValue)
            : [];

    // A type takes its interfaces' fields, so that each is declared once.
    private static void InheritFields(List<ASTNode> definitions)
    {
        var interfaces = definitions.OfType<GraphQLInterfaceTypeDefinition>().ToDictionary(one => one.Name.StringValue);
        foreach (GraphQLObjectTypeDefinition type in definitions.OfType<GraphQLObjectTypeDefinition>())
        {
            IEnumerable<GraphQLFieldDefinition> inherited = (type.Interfaces?.Items ?? [])
                .SelectMany(one => interfaces[one.Name.StringValue].Fields!);
            type.Fields =
                new([.. (type.Fields?.Items ?? []).Concat(inherited).DistinctBy(one => one.Name.StringValue)]);
        }
    }

    private sealed class NodeResolver(GraphQLExtension? owner) : IFieldResolver
    {
        public async ValueTask<object?> ResolveAsync(IResolveFieldContext context)
        {
            var field = new GraphQLFieldCall(context);
            try
            {
                return context.Source switch
                {
                    _ when owner is not null => await ResolveRootAsync(owner, field).ConfigureAwait(false),
                    GraphNode node => await node.ResolveAsync(field).ConfigureAwait(false),
                    var source => (source as Hash)?.GetValueOrDefault(field.Name),
                };
            }
            catch (ArgumentException refusal)
            {
                string suffix = $" (Parameter '{refusal.ParamName}')";
                throw new ExecutionError(refusal.Message.Replace(suffix, "", StringComparison.Ordinal));
            }
        }

        private static async ValueTask<object?> ResolveRootAsync(GraphQLExtension owner, GraphQLFieldCall field) =>
            Plain.From(await owner.ResolveAsync(field, field.CancellationToken).ConfigureAwait(false));
    }
}
