namespace FormKit.GraphQL;

/// <summary>Applies the rules of the form that a mutation names in <c>form_name</c>.</summary>
internal abstract class MutationGuard
{
    /// <exception cref="ArgumentException">There is no such form, or the input breaks its rules.</exception>
    public abstract Task CheckAsync(string form, Hash input, TableRecord? current, GraphQLFieldCall field);
}
