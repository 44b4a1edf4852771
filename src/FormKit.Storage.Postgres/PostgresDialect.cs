using FormKit.Records;
using FormKit.Records.Storage;
using FormKit.Storage.Sql;

namespace FormKit.Storage.Postgres;

/// <remarks>
/// Numbers and booleans are compared as jsonb rather than cast. The planner may test a row of another table, where the
/// same name holds text, and a cast would then fail the whole query.
/// </remarks>
internal sealed class PostgresDialect(string schema) : SqlDialect
{
    public override string Records => $"{schema}.records";

    public override string RecordColumns => PostgresRows.RecordColumns;

    protected override char ParameterSign => '$';

    // The planner takes a table that is newer than its statistics to hold one row, and would read all of it to find a
    // key. Joining nothing to the name hides the table's indexes from it.
    public override string InTables(string row, IReadOnlyList<string> tables, TableAccess access) =>
        $"{Column(row, "table_name")}{(access == TableAccess.Direct ? " || ''" : "")} {IsAmong(tables)}";

    // Only the index of keys adds zero, so a search by key or id cannot be led to the tenant's other indexes.
    public override string OfTenant(string row, long tenant, TableAccess access) =>
        $"{Column(row, "tenant_id")}{(access == TableAccess.Direct ? " + 0" : "")} = {Parameter(tenant)}";

    public override string ForEachKind(string jobs, string ids) => $"kinds, LATERAL ({ids}) newest";

    public override string Elements(string row, StoredField field, string alias)
    {
        string list = Value(row, field);
        return $"jsonb_array_elements_text(CASE jsonb_typeof({list}) WHEN 'array' THEN {list} END) AS {alias}(value)";
    }

    public override string Operand(StoredField field, object value) =>
        IsJson(field) ? $"{Parameter(PlainValue.ToText(value))}::jsonb" : Parameter(value);

    public override string OneOf(StoredField field, IReadOnlyList<object> values) => field.Kind switch
    {
        _ when IsJson(field) => $"= ANY({Parameter(values.Select(PlainValue.ToText).ToArray())}::jsonb[])",
        StoredKind.Number => $"= ANY({ArrayOf<long>(values)})",
        StoredKind.Instant => $"= ANY({ArrayOf<DateTimeOffset>(values)})",
        _ => $"= ANY({ArrayOf<string>(values)})",
    };

    // lower() depends on the database's locale, and under "C" knows only ASCII.
    public override string Fold(string text, IEnumerable<string> sought)
    {
        (string from, string to) = CaseFolding.ReplacementsFor(sought);
        return $"translate({text}, {Parameter(from)}, {Parameter(to)})";
    }

    public override string Match(ConditionKind kind, string text, string parameter) => kind switch
    {
        ConditionKind.Contains => $"strpos({text}, {parameter}) > 0",
        ConditionKind.StartsWith => $"starts_with({text}, {parameter})",
        _ => $"right({text}, length({parameter})) = {parameter}",
    };

    public override string SequenceIs(string query, IReadOnlyList<object> values) =>
        $"ARRAY({query}) = {ArrayOf<string>(values)}";

    // The centre is rounded as the function rounds each vertex.
    public override string Touches(string row, StoredField field, SphereCap cap) =>
        $"{schema}.touches({Value(row, field)}, "
        + $"{CapParameters(new SphereCap { X = cap.X + 1 - 1, Y = cap.Y + 1 - 1, Z = cap.Z + 1 - 1, Angle = cap.Angle })})";

    // The planner may try this on any table's row, whose JSON it might fail to parse.
    public override string Passes(string row, DocumentTest test) =>
        $"CASE WHEN {Column(row, "table_name")} = {Literal(test.Table)} THEN jsonb_path_match({MemberOf(row, test.Member)}, "
        + $"{Parameter(new JsonPathCondition(test.Condition).Text)}::jsonpath) END";

    // The offset keeps the planner from copying the parsing into each value that is read.
    public override string Documents(ValueTally tally, string where) =>
        $"(SELECT r.id, {MemberOf("r", tally.Member)} AS doc FROM {Records} r WHERE {where} OFFSET 0) d"
        + string.Concat(tally.Lists.Select((list, at) =>
        {
            string items = At(at, list);
            return $" JOIN LATERAL jsonb_array_elements(CASE jsonb_typeof({items}) WHEN 'array' THEN {items} END) "
                + $"AS i{at}(doc) ON jsonb_typeof(i{at}.doc) = 'object'";
        }));

    public override string JsonAt(ValueTally tally, string[] path) =>
        $"({At(tally.Lists.Count, path)}::text COLLATE \"C\")";

    public override string HasMatch(string own, string foreign, string source, string condition) =>
        $"EXISTS (SELECT 1 FROM {source} WHERE {condition} AND {foreign} = {own})";

    protected override string Property(string document, StoredField field) => field.Kind == StoredKind.Text
        ? $"(({document} ->> {Literal(field.Name)}) COLLATE \"C\")"
        : $"({document} -> {Literal(field.Name)})";

    private static bool IsJson(StoredField field) =>
        field is { IsBuiltIn: false, Kind: StoredKind.Number or StoredKind.Boolean };

    private static string MemberOf(string row, string member) =>
        $"coalesce({Column(row, "search")} -> {Literal(member)}, "
        + $"convert_from({Column(row, "json")}, 'UTF8')::jsonb -> {Literal(member)})";

    private string At(int depth, string[] path) =>
        $"({(depth == 0 ? "d" : $"i{depth - 1}")}.doc{string.Concat(path.Select(name => $" -> {Parameter(SearchDocument.Text(name))}"))})";

    private string ArrayOf<T>(IReadOnlyList<object> values) => Parameter(values.Cast<T>().ToArray());
}
