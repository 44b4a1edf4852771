namespace FormKit.GraphQL;

/// <summary>Adds root fields to the schema. One instance serves all calls, so it must be thread-safe.</summary>
public abstract class GraphQLExtension
{
    /// <summary>
    /// Schema language: <c>extend type RootQuery { … }</c>, <c>extend type RootMutation { … }</c>, and the types that
    /// they need. A declared scalar carries any JSON.
    /// </summary>
    public abstract string Schema { get; }

    /// <summary>Gives the value of one of the root fields.</summary>
    /// <returns>Null, text, a number, a boolean, JSON, or lists and string-keyed dictionaries of these.</returns>
    /// <exception cref="ArgumentException">Refuses the call. Its message becomes an error in the response.</exception>
    public abstract ValueTask<object?> ResolveAsync(GraphQLFieldCall field, CancellationToken cancellationToken);
}
