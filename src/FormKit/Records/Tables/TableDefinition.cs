namespace FormKit.Records;

/// <summary>A table: a name, and the typed properties that its records may hold.</summary>
public sealed record TableDefinition
{
    /// <summary>The name of the table of users, which always exists. Declaring it adds to its properties.</summary>
    public const string Users = "user";

    internal const char ReservedPrefix = '$';

    private readonly Dictionary<string, PropertyDefinition> _byName = new(StringComparer.Ordinal);

    /// <summary>Declares a table.</summary>
    public TableDefinition(string name, params IEnumerable<PropertyDefinition> properties)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(properties);
        Name = name;
        Properties = [.. properties];
        foreach (PropertyDefinition property in Properties)
        {
            _byName.TryAdd(property.Name, property);
            HasUnique |= property.Unique;
        }
    }

    /// <summary>The name, compared exactly.</summary>
    public string Name { get; }

    /// <summary>The properties, in the order in which records show them.</summary>
    public IReadOnlyList<PropertyDefinition> Properties { get; }

    /// <summary>
    /// Further indexes, each on up to four properties, for a filter on the first ones with a sort on the last.
    /// <c>#created_at</c>, <c>#updated_at</c> and <c>#user_id</c> name the built-in fields.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<string>> Indexes { get; init; } = [];

    /// <summary>
    /// Whether it holds FormKit's own documents, of which only the declared properties can be queried.
    /// </summary>
    internal bool IsReserved { get; private init; }

    /// <summary>Whether its records are users' profiles: at most one for each user, who owns it.</summary>
    internal bool IsProfile { get; init; }

    internal bool HasUnique { get; }

    /// <summary>
    /// Makes a document's search document, where that is more than a copy of its declared properties.
    /// </summary>
    internal Func<ReadOnlyMemory<byte>, ReadOnlyMemory<byte>>? WriteSearch { get; init; }

    /// <summary>The property of that name, or null.</summary>
    public PropertyDefinition? Find(string name) => _byName.GetValueOrDefault(name);

    internal static TableDefinition Reserved(string name, params IEnumerable<PropertyDefinition> queryable) =>
        new(ReservedPrefix + name, queryable) { IsReserved = true };
}
