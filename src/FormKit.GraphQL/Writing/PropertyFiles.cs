namespace FormKit.GraphQL;

/// <summary>The files that a site takes for upload properties, as GraphQL sees them.</summary>
internal abstract class PropertyFiles
{
    /// <summary>
    /// Where a value is the address of an uploaded file or a <see cref="NewFile"/>, gives the value that stands for that
    /// file, and adds what keeps it to the changes. Null for any other value.
    /// </summary>
    /// <exception cref="ArgumentException">The file is gone, is for another property, or cannot be fetched.</exception>
    public abstract Task<Hash?> KeepAsync(
        TableDefinition table,
        PropertyDefinition property,
        object value,
        ChangeSet changes,
        CancellationToken cancellationToken);

    /// <summary>The address of such a file, or null if the id is not that of one.</summary>
    public abstract Task<string?> LinkAsync(string id, GraphQLFieldCall field);
}
