using System.Text;
using System.Text.Json;
using FormKit.Records;
using FormKit.Records.Storage;
using FormKit.Storage.Sql;

namespace FormKit.Storage.Sqlite;

internal sealed class SqliteDialect : SqlDialect
{
    public override string Records => "formkit_records";

    public override string RecordColumns => SqliteRows.RecordColumns;

    protected override char ParameterSign => '?';

    /// <remarks>
    /// The test with a plus matches the table's partial indexes and no other; the second offers the index of all
    /// tables. SQLite takes an equality to match ten rows unless told otherwise, and never gives one up for an index
    /// that merely sorts, so a sorted query offers a range instead.
    /// </remarks>
    public override string InTables(string row, IReadOnlyList<string> tables, TableAccess access)
    {
        string name = Column(row, "table_name");
        string partial = $"+{name} {IsAmong(tables)}";
        return (access, tables) switch
        {
            _ when row.Length == 0 || access == TableAccess.Direct => partial,
            (TableAccess.Sorted, [var only]) => $"(likelihood({partial}, 1.0) "
                + $"AND likelihood({name} >= {Literal(only)}, 0.9) AND likelihood({name} <= {Literal(only)}, 0.5))",
            _ => $"(likelihood({partial}, 1.0) AND likelihood({name} {IsAmong(tables)}, 0.5))",
        };
    }

    // Most hosts have one tenant, so the test is said to hold for every row.
    public override string OfTenant(string row, long tenant, TableAccess access) =>
        $"likelihood({Column(row, "tenant_id")} = {Parameter(tenant)}, 1.0)";

    public override string ForEachKind(string jobs, string ids) => $"kinds CROSS JOIN {jobs} WHERE id IN ({ids})";

    public override string Elements(string row, StoredField field, string alias) =>
        $"json_each({Document(row, field)}, {PathOf(field)}) {alias}";

    // A fraction goes through the parser that reads the stored ones, which may round differently from .NET's.
    public override string Operand(StoredField field, object value) =>
        value is double ? $"json_extract({Parameter(PlainValue.ToText(value))}, '$')" : Parameter(value);

    public override string OneOf(StoredField field, IReadOnlyList<object> values) =>
        $"IN (SELECT value FROM json_each({JsonArray(values)}))";

    public override string Fold(string text, IEnumerable<string> sought) => $"{SqliteFunctions.Fold}({text})";

    public override string Match(ConditionKind kind, string text, string parameter) => kind switch
    {
        ConditionKind.Contains => $"instr({text}, {parameter}) > 0",
        ConditionKind.StartsWith => $"substr({text}, 1, length({parameter})) = {parameter}",
        _ => $"substr({text}, -length({parameter})) = {parameter}",
    };

    public override string SequenceIs(string query, IReadOnlyList<object> values) =>
        $"(SELECT json_group_array(value) FROM ({query})) "
        + $"= (SELECT json_group_array(value) FROM json_each({JsonArray(values)}))";

    public override string Touches(string row, StoredField field, SphereCap cap) =>
        $"{SqliteFunctions.Touches}({Document(row, field)} -> {PathOf(field)}, {CapParameters(cap)})";

    public override string Passes(string row, DocumentTest test) =>
        $"{SqliteFunctions.Passes}({Column(row, "json")}, {Parameter(test.Member)}, {Parameter(test.Condition.ToString())})";

    public override string Documents(ValueTally tally, string where) =>
        $"(SELECT r.id, CAST(r.json AS TEXT) AS doc FROM {Records} r WHERE {where}) d"
        + string.Concat(tally.Lists.Select((list, at) =>
            $" CROSS JOIN json_each({Owner(at)}, {PathIn(tally, at, list)}) i{at} "
            + $"ON i{at}.type = 'object' AND typeof(i{at}.key) = 'integer'"));

    public override string JsonAt(ValueTally tally, string[] path) =>
        $"({Owner(tally.Lists.Count)} -> {PathIn(tally, tally.Lists.Count, path)})";

    // The subquery does not depend on the outer row, so SQLite runs it once.
    public override string HasMatch(string own, string foreign, string source, string condition) =>
        $"({own} IS NOT NULL AND {own} IN (SELECT {foreign} FROM {source} WHERE {condition} AND {foreign} IS NOT NULL))";

    protected override string Property(string document, StoredField field) =>
        $"json_extract({document}, {PathOf(field)})";

    private static string PathOf(StoredField field) => Literal($"$.\"{field.Name}\"");

    private static string Owner(int depth) => depth == 0 ? "d.doc" : $"i{depth - 1}.value";

    // A quoted name in a path takes JSON's escapes, and this encoder writes a quote as \u0022.
    private string PathIn(ValueTally tally, int depth, string[] path) => Parameter(
        "$" + string.Concat(
            (depth == 0 ? path.Prepend(tally.Member) : path).Select(name => $".\"{JsonEncodedText.Encode(name)}\"")));

    private string JsonArray(IReadOnlyList<object> values) => Parameter(Encoding.UTF8.GetString(
        PlainValue.ToJson(values, static (writer, values) =>
        {
            writer.WriteStartArray();
            foreach (object value in values)
            {
                PlainValue.Write(writer, value is DateTimeOffset time ? StoredTime.ToUnixMicroseconds(time) : value);
            }

            writer.WriteEndArray();
        }).Span));
}
