namespace FormKit.Records;

/// <summary>Every table that the host and FormKit's features declare.</summary>
internal sealed class TableCatalog
{
    private static readonly PropertyDefinition[] UserProperties =
    [
        new("email") { Unique = true, UniqueIgnoresCase = true },
        new("first_name"),
        new("last_name"),
        new("slug"),
    ];

    private readonly Dictionary<string, TableDefinition> _byName = new(StringComparer.Ordinal);

    public TableCatalog(IEnumerable<TableDefinition> declared)
    {
        foreach (TableDefinition table in declared)
        {
            if (!_byName.TryAdd(table.Name, table) && !AreAlike(table, _byName[table.Name]))
            {
                throw new InvalidOperationException(
                    $"The table '{table.Name}' is declared twice, in different ways. Keep one declaration.");
            }
        }

        DeclaresUsers = _byName.ContainsKey(TableDefinition.Users);
        _byName[TableDefinition.Users] = WithUserProperties(_byName.GetValueOrDefault(TableDefinition.Users));
        All = [.. _byName.Values.OrderBy(table => table.Name, StringComparer.Ordinal)];
        Public = [.. All.Where(table => !table.IsReserved)];
    }

    /// <summary>False where the table of users is only the default one, which must not undo another host's.</summary>
    public bool DeclaresUsers { get; }

    public IReadOnlyList<TableDefinition> All { get; }

    public IReadOnlyList<TableDefinition> Public { get; }

    /// <summary>A host's table. Reserved tables are never found by name.</summary>
    public TableDefinition? Find(string name) => _byName.GetValueOrDefault(name) is { IsReserved: false } table
        ? table
        : null;

    public TableDefinition Get(string name) => Find(name) ?? throw new ArgumentException(
        $"There is no table '{name}'. Declare it with AddTable or in app/schema, or use one of: "
        + $"{string.Join(", ", Public.Select(table => table.Name))}.");

    /// <summary>Adds the properties that all users have. An email stays unique however it is declared.</summary>
    public static TableDefinition WithUserProperties(TableDefinition? declared)
    {
        IEnumerable<PropertyDefinition> own = (declared?.Properties ?? []).Where(one => one.Name != "email");
        IEnumerable<PropertyDefinition> builtIn =
            UserProperties.Where(one => own.All(other => other.Name != one.Name));
        return new TableDefinition(TableDefinition.Users, builtIn.Concat(own)) { Indexes = declared?.Indexes ?? [] };
    }

    private static bool AreAlike(TableDefinition one, TableDefinition other) =>
        one.Properties.SequenceEqual(other.Properties)
        && one.Indexes.Select(names => string.Join(',', names))
            .SequenceEqual(other.Indexes.Select(names => string.Join(',', names)));
}
