using FormKit.Records.Storage;

namespace FormKit.Storage.Sql;

/// <summary>
/// Translates a condition. A test on a missing value gives SQL's null, which every negation reads as false.
/// </summary>
internal sealed class ConditionSql(SqlDialect dialect, TableAccess access)
{
    /// <summary>The alias of the statement's own rows, as against those of related records.</summary>
    public const string Outer = "r";

    private int _aliases;

    public string Write(StoredCondition condition, string row) => condition.Kind switch
    {
        ConditionKind.All => Combine(condition, row, " AND ", "TRUE"),
        ConditionKind.Any => Combine(condition, row, " OR ", "FALSE"),
        ConditionKind.Not => Negate(condition.Operands[0], row),
        ConditionKind.InTable =>
            dialect.InTables(row, [.. condition.Values.Cast<string>()], row == Outer ? access : TableAccess.Any),
        ConditionKind.Exists => $"{dialect.Value(row, condition.Field)} IS NOT NULL",
        ConditionKind.In when condition.Field == StoredField.Tenant =>
            dialect.OfTenant(row, (long)condition.Values[0], row == Outer ? access : TableAccess.Any),
        ConditionKind.In => In(condition, Compared(condition, row)),
        ConditionKind.Less => Compare(condition, row, "<"),
        ConditionKind.AtMost => Compare(condition, row, "<="),
        ConditionKind.Greater => Compare(condition, row, ">"),
        ConditionKind.AtLeast => Compare(condition, row, ">="),
        ConditionKind.Contains or ConditionKind.StartsWith or ConditionKind.EndsWith =>
            dialect.Match(condition.Kind, Compared(condition, row), dialect.Parameter(condition.Values[0])),
        ConditionKind.HasAll or ConditionKind.HasAny or ConditionKind.HasOnly or ConditionKind.ListIs =>
            TestList(condition, row),
        ConditionKind.Touches => dialect.Touches(row, condition.Field, (SphereCap)condition.Values[0]),
        ConditionKind.Document => dialect.Passes(row, (DocumentTest)condition.Values[0]),
        ConditionKind.Related => Related(condition, row),
        _ => throw new NotSupportedException($"This store has no test for {condition.Kind}. Update its package."),
    };

    private string Combine(StoredCondition condition, string row, string separator, string empty) =>
        condition.Operands.Count == 0
            ? empty
            : $"({string.Join(separator, condition.Operands.Select(operand => Write(operand, row)))})";

    // The first two forms are those that planners know how to serve from an index, or by an anti-join.
    private string Negate(StoredCondition operand, string row) => operand.Kind switch
    {
        ConditionKind.Exists => $"{dialect.Value(row, operand.Field)} IS NULL",
        ConditionKind.Related => $"NOT ({Write(operand, row)})",
        _ => $"({Write(operand, row)}) IS NOT TRUE",
    };

    private string Compare(StoredCondition condition, string row, string sign) =>
        $"{Compared(condition, row)} {sign} {dialect.Operand(condition.Field, condition.Values[0])}";

    private string In(StoredCondition condition, string value) => condition.Values is [var only]
        ? $"{value} = {dialect.Operand(condition.Field, only)}"
        : $"{value} {dialect.OneOf(condition.Field, condition.Values)}";

    private string Compared(StoredCondition condition, string row) =>
        Folded(condition, dialect.Value(row, condition.Field));

    private string Folded(StoredCondition condition, string text) =>
        condition.IgnoreCase ? dialect.Fold(text, condition.Values.Cast<string>()) : text;

    private string TestList(StoredCondition condition, string row)
    {
        string alias = NewAlias();
        string elements = dialect.Elements(row, condition.Field, alias);
        string element = Folded(condition, $"{alias}.value");
        return condition.Kind switch
        {
            ConditionKind.HasAny => $"EXISTS (SELECT 1 FROM {elements} WHERE {In(condition, element)})",
            ConditionKind.HasOnly =>
                $"(SELECT coalesce(min(CASE WHEN {In(condition, element)} THEN 1 ELSE 0 END), 0) FROM {elements}) = 1",
            ConditionKind.HasAll =>
                $"(SELECT count(DISTINCT {element}) FROM {elements} WHERE {In(condition, element)}) "
                + $"= {condition.Values.Count}",
            _ => $"({dialect.Value(row, condition.Field)} IS NOT NULL "
                + $"AND {dialect.SequenceIs($"SELECT {element} AS value FROM {elements}", condition.Values)})",
        };
    }

    private string Related(StoredCondition condition, string row)
    {
        StoredField own = condition.Field;
        var foreign = (StoredField)condition.Values[0];
        (string other, string ownElement, string foreignElement) = (NewAlias(), NewAlias(), NewAlias());
        string source = foreign.Kind == StoredKind.List
            ? $"{dialect.Records} {other}, {dialect.Elements(other, foreign, foreignElement)}"
            : $"{dialect.Records} {other}";
        string match = dialect.HasMatch(
            Key(row, own, ownElement),
            Key(other, foreign, foreignElement),
            source,
            Write(condition.Operands[0], other));
        return own.Kind == StoredKind.List
            ? $"EXISTS (SELECT 1 FROM {dialect.Elements(row, own, ownElement)} WHERE {match})"
            : match;

        string Key(string of, StoredField field, string element) => field.Kind switch
        {
            StoredKind.List => $"{element}.value",
            _ when own.Kind == foreign.Kind && own.IsBuiltIn == foreign.IsBuiltIn => dialect.Value(of, field),
            _ => dialect.Text(of, field),
        };
    }

    private string NewAlias() => $"t{++_aliases}";
}
