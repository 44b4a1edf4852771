namespace FormKit.GraphQL;

/// <summary>An object in a response whose fields are worked out only when they are asked for.</summary>
internal abstract class GraphNode
{
    public abstract ValueTask<object?> ResolveAsync(GraphQLFieldCall field);
}
