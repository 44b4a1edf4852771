using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>
/// An immutable description of related records: those of a table whose foreign field matches a field of the parent.
/// Either field may be an id, an integer, a string or an array of them; 7 matches "7".
/// </summary>
public sealed class Relation
{
    private const int MaxDepth = 16;

    private Relation(string table, Field own, Field foreign, bool single, int? limit, QuerySpec spec)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(own);
        Table = table;
        OwnField = own;
        ForeignField = foreign;
        IsSingle = single;
        MaxCount = limit;
        Spec = spec;
        Depth = 1 + spec.Includes.Select(include => include.Relation.Depth).DefaultIfEmpty().Max();
        if (Depth > MaxDepth)
        {
            throw new ArgumentException($"Relations nest at most {MaxDepth} deep.");
        }
    }

    internal string Table { get; }

    internal Field OwnField { get; }

    internal Field ForeignField { get; }

    internal bool IsSingle { get; }

    internal int? MaxCount { get; }

    internal QuerySpec Spec { get; }

    private int Depth { get; }

    /// <summary>The first matching record.</summary>
    /// <param name="table">The related records' table.</param>
    /// <param name="on">The parent's field.</param>
    /// <param name="foreign">The related records' field. The default is their id.</param>
    public static Relation One(string table, Field on, Field? foreign = null) =>
        new(table, on, foreign ?? Field.Id, single: true, limit: 1, new QuerySpec([]));

    /// <summary>
    /// All matching records. Unless sorted, they follow the order of the parent's array, and then their ids.
    /// </summary>
    /// <inheritdoc cref="One" path="/param"/>
    public static Relation Many(string table, Field on, Field? foreign = null) =>
        new(table, on, foreign ?? Field.Id, single: false, limit: null, new QuerySpec([]));

    /// <inheritdoc cref="RecordQuery.Where"/>
    public Relation Where(RecordFilter filter) => With(Spec.Where(filter));

    /// <inheritdoc cref="RecordQuery.OrderBy"/>
    public Relation OrderBy(Field field) => With(Spec.OrderBy(field, descending: false));

    /// <inheritdoc cref="RecordQuery.OrderByDescending"/>
    public Relation OrderByDescending(Field field) => With(Spec.OrderBy(field, descending: true));

    /// <inheritdoc cref="RecordQuery.Include"/>
    public Relation Include(string name, Relation relation) => With(Spec.Include(name, relation));

    /// <inheritdoc cref="RecordQuery.WithDeleted"/>
    public Relation WithDeleted() => With(Spec with { WithDeleted = true });

    /// <summary>Keeps at most this many records for each parent.</summary>
    public Relation Limit(int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        return new Relation(Table, OwnField, ForeignField, IsSingle, IsSingle ? 1 : count, Spec);
    }

    internal static StoredField Joinable(BoundField field) =>
        field.Stored.Kind is StoredKind.Text or StoredKind.List || field.Type == PropertyType.Integer
            ? field.Stored
            : throw new ArgumentException($"'{field.Name}' cannot be joined on. Use an id, integer, string or array.");

    /// <summary>A relation to the records of a query, which may span several tables.</summary>
    internal static Relation To(QuerySpec related, Field on, Field foreign, int? limit = null) =>
        new(related.Tables[0].Name, on, foreign, single: false, limit, related);

    internal QuerySpec Resolve(TableCatalog catalog) =>
        Spec.Tables.Count > 0 ? Spec : Spec with { Tables = [catalog.Get(Table)] };

    private Relation With(QuerySpec spec) => new(Table, OwnField, ForeignField, IsSingle, MaxCount, spec);
}
