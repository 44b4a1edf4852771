using System.Globalization;
using System.Text;
using System.Text.Json;
using FormKit.Records;
using FormKit.Records.Storage;

namespace FormKit.Testing.Memory;

/// <summary>
/// Runs queries by looking at every row. It is the plain statement of what the SQL stores must answer.
/// </summary>
internal sealed class MemoryQuery(MemoryRows rows)
{
    private static readonly Comparer<object?> ValueOrder = Comparer<object?>.Create(Compare);

    public IEnumerable<MemoryRow> Where(StoredCondition condition) => Candidates(condition).Where(Compile(condition));

    public List<StoredRecord> Select(RecordSelection selection) =>
    [
        .. Sort(Where(selection.Condition), selection.Sorts)
            .Skip((int)Math.Min(selection.Skip, int.MaxValue))
            .Take(selection.Limit)
            .Select(row => row.Record),
    ];

    public List<IReadOnlyList<StoredRecord>> Join(RecordJoin join)
    {
        ILookup<string, MemoryRow> byKey = Where(join.Condition)
            .SelectMany(row => row.TextsOf(join.Field), (row, key) => (Row: row, Key: key))
            .ToLookup(match => match.Key, match => match.Row, StringComparer.Ordinal);
        return
        [
            .. join.Parents.Select(keys =>
                Sort(keys.SelectMany(key => byKey[PlainValue.ToText(key)]).Distinct(), join.Sorts)
                    .Take(join.Limit ?? int.MaxValue)
                    .Select(row => row.Record)
                    .ToList()),
        ];
    }

    private static IEnumerable<MemoryRow> Sort(IEnumerable<MemoryRow> found, IReadOnlyList<StoredSort> sorts) =>
        sorts.Aggregate(
            found.OrderBy(_ => 0),
            (sorted, sort) =>
                sorted.CreateOrderedEnumerable(row => row.ValueOf(sort.Field), ValueOrder, sort.Descending));

    private static int Compare(object? left, object? right) => (left, right) switch
    {
        (null, _) or (_, null) => (left is null).CompareTo(right is null),
        (string a, string b) => Encoding.UTF8.GetBytes(a).AsSpan().SequenceCompareTo(Encoding.UTF8.GetBytes(b)),
        (long a, long b) => a.CompareTo(b),
        (long or double, _) => Convert.ToDouble(left, CultureInfo.InvariantCulture)
            .CompareTo(Convert.ToDouble(right, CultureInfo.InvariantCulture)),
        _ => ((IComparable)left).CompareTo(right),
    };

    private static bool Holds(StoredCondition test, MemoryRow row)
    {
        object? value = row.ValueOf(test.Field);
        value = test.IgnoreCase && value is string text ? CaseFolding.Fold(text) : value;
        IReadOnlyList<object> sought = test.Values;
        return value is not null && test.Kind switch
        {
            ConditionKind.Exists => true,
            ConditionKind.In => sought.Any(one => Compare(value, one) == 0),
            ConditionKind.Less => Compare(value, sought[0]) < 0,
            ConditionKind.AtMost => Compare(value, sought[0]) <= 0,
            ConditionKind.Greater => Compare(value, sought[0]) > 0,
            ConditionKind.AtLeast => Compare(value, sought[0]) >= 0,
            ConditionKind.Contains => ((string)value).Contains((string)sought[0], StringComparison.Ordinal),
            ConditionKind.StartsWith => ((string)value).StartsWith((string)sought[0], StringComparison.Ordinal),
            ConditionKind.EndsWith => ((string)value).EndsWith((string)sought[0], StringComparison.Ordinal),
            ConditionKind.HasAll => !sought.Except(Elements()).Any(),
            ConditionKind.HasAny => sought.Intersect(Elements()).Any(),
            ConditionKind.HasOnly => Elements().Any() && !Elements().Except(sought).Any(),
            ConditionKind.ListIs => sought.SequenceEqual(Elements()),
            ConditionKind.Touches => ((SphereCap)sought[0]).Touches((JsonElement)value),
            _ => throw new NotSupportedException($"The in-memory store has no test for {test.Kind}."),
        };

        IEnumerable<object> Elements() =>
            row.TextsOf(test.Field).Select(element => test.IgnoreCase ? CaseFolding.Fold(element) : element);
    }

    // Finding one record by id or key is common enough that a test with many records would crawl without this.
    private IEnumerable<MemoryRow> Candidates(StoredCondition condition)
    {
        StoredCondition? exact = condition.Operands.FirstOrDefault(one =>
            one is { Kind: ConditionKind.In, IgnoreCase: false, Values.Count: 1 }
            && (one.Field == StoredField.Id || one.Field == StoredField.Key));
        if (exact is null
            || condition is not
            {
                Kind: ConditionKind.All,
                Operands: [{ Kind: ConditionKind.InTable, Values: [string table] }, ..]
            })
        {
            return rows.ById.Values;
        }

        var address = new RecordAddress
        {
            TenantId = condition.Operands.FirstOrDefault(one => one.Field == StoredField.Tenant)?.Values[0] as long?
                ?? 0,
            Table = table,
            Id = exact.Values[0] as long? ?? 0,
            Key = exact.Values[0] as string,
        };
        return rows.Find(address) is { } row ? [row] : [];
    }

    private Func<MemoryRow, bool> Compile(StoredCondition condition)
    {
        if (condition.Kind == ConditionKind.Related)
        {
            HashSet<string> keys =
                [.. Where(condition.Operands[0]).SelectMany(row => row.TextsOf((StoredField)condition.Values[0]))];
            return row => keys.Overlaps(row.TextsOf(condition.Field));
        }

        List<Func<MemoryRow, bool>> operands = [.. condition.Operands.Select(Compile)];
        return condition.Kind switch
        {
            ConditionKind.All => row => operands.TrueForAll(operand => operand(row)),
            ConditionKind.Any => row => operands.Exists(operand => operand(row)),
            ConditionKind.Not => row => !operands[0](row),
            ConditionKind.InTable => row => condition.Values.Contains(row.Record.Table),
            _ => row => Holds(condition, row),
        };
    }
}
