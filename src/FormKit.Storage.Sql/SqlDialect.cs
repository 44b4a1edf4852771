using FormKit.Records.Storage;

namespace FormKit.Storage.Sql;

/// <summary>
/// The fragments of SQL in which databases differ, and the parameters of the one statement that is being written.
/// Values only ever become parameters. Declared names become literals, so that a query matches its partial index.
/// </summary>
internal abstract class SqlDialect
{
    private readonly List<object> _parameters = [];

    public IReadOnlyList<object> Parameters => _parameters;

    /// <summary>The qualified name of the table of records.</summary>
    public abstract string Records { get; }

    /// <summary>The columns from which a record is read, for the alias <c>r</c>.</summary>
    public abstract string RecordColumns { get; }

    protected abstract char ParameterSign { get; }

    public static string Literal(string name) => $"'{name.Replace("'", "''", StringComparison.Ordinal)}'";

    /// <summary>A column of a row. An empty alias, as in an index's definition, leaves it unqualified.</summary>
    public static string Column(string row, string name) => row.Length == 0 ? name : $"{row}.{name}";

    public string Parameter(object value)
    {
        _parameters.Add(value);
        return $"{ParameterSign}{_parameters.Count}";
    }

    /// <summary>Tests a row's table. With no row, it is the test that defines a table's partial index.</summary>
    public abstract string InTables(string row, IReadOnlyList<string> tables, TableAccess access);

    /// <summary>Tests a row's tenant.</summary>
    public abstract string OfTenant(string row, long tenant, TableAccess access);

    /// <summary>
    /// A source of rows whose column <c>id</c> holds those that a query gives for each row of <c>kinds</c>.
    /// </summary>
    public abstract string ForEachKind(string jobs, string ids);

    /// <summary>The field as it is compared, sorted and indexed. Null where it is missing.</summary>
    public string Value(string row, StoredField field) =>
        field.IsBuiltIn ? Column(row, field.Name) : Property(Document(row, field), field);

    /// <summary>A text or integer field as the text that it joins by.</summary>
    public string Text(string row, StoredField field) =>
        field.Kind == StoredKind.Text ? Value(row, field) : $"CAST({Value(row, field)} AS TEXT)";

    /// <summary>A source of rows whose column <c>value</c> holds each element of a list field.</summary>
    public abstract string Elements(string row, StoredField field, string alias);

    /// <summary>A parameter that compares with the field's <see cref="Value"/>.</summary>
    public abstract string Operand(StoredField field, object value);

    /// <summary>What follows a value of the field, or an element of it, to test that it is one of many.</summary>
    public abstract string OneOf(StoredField field, IReadOnlyList<object> values);

    /// <summary>Folds the case of text, at least as far as is needed to match the sought texts.</summary>
    public abstract string Fold(string text, IEnumerable<string> sought);

    /// <summary>Tests that text contains, starts with or ends with a parameter.</summary>
    public abstract string Match(ConditionKind kind, string text, string parameter);

    /// <summary>Tests that a query's one column is exactly the values, in order.</summary>
    public abstract string SequenceIs(string query, IReadOnlyList<object> values);

    public abstract string Touches(string row, StoredField field, SphereCap cap);

    public abstract string Passes(string row, DocumentTest test);

    /// <summary>
    /// A source with a row for each record or item that a tally counts. Its alias <c>d</c> has the record's id.
    /// </summary>
    /// <param name="tally">What is counted.</param>
    /// <param name="where">Which records, for the alias <c>r</c>.</param>
    public abstract string Documents(ValueTally tally, string where);

    /// <summary>The JSON text at a path in a row of <see cref="Documents"/>. Null where it is missing.</summary>
    public abstract string JsonAt(ValueTally tally, string[] path);

    /// <summary>Tests that some row of a source has a foreign value equal to the own one. It is never null.</summary>
    public abstract string HasMatch(string own, string foreign, string source, string condition);

    protected abstract string Property(string document, StoredField field);

    protected static string IsAmong(IReadOnlyList<string> names) =>
        names is [var only] ? $"= {Literal(only)}" : $"IN ({string.Join(", ", names.Select(Literal))})";

    protected static string Document(string row, StoredField field) => field.OnlyIn is null
        ? Column(row, "search")
        : $"CASE WHEN {Column(row, "table_name")} {IsAmong(field.OnlyIn)} THEN {Column(row, "search")} END";

    protected string CapParameters(SphereCap cap) =>
        $"{Parameter(cap.X)}, {Parameter(cap.Y)}, {Parameter(cap.Z)}, {Parameter(cap.Angle)}";
}
