using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>An immutable test on records, made by a <see cref="Field"/> and combined with <c>&amp; | !</c>.</summary>
/// <remarks>Combining more than 500 tests, or nesting deeper than 32, throws <see cref="ArgumentException"/>.</remarks>
public sealed class RecordFilter
{
    private const int MaxTests = 500;
    private const int MaxDepth = 32;

    private readonly int _tests = 1;
    private readonly int _depth;

    internal RecordFilter(ConditionKind kind, Field field, IReadOnlyList<object?> values)
    {
        Kind = kind;
        Field = field;
        Values = values;
        NamesDeletedAt = field.BuiltIn == StoredField.DeletedAt;
    }

    private RecordFilter(ConditionKind kind, IEnumerable<RecordFilter> operands)
    {
        ArgumentNullException.ThrowIfNull(operands);
        Kind = kind;
        Operands =
        [
            .. operands.SelectMany(one => one.Kind == kind && kind != ConditionKind.Not ? one.Operands : [one]),
        ];
        NamesDeletedAt = Operands.Any(one => one.NamesDeletedAt);
        _tests = Math.Max(1, Operands.Sum(one => one._tests));
        _depth = 1 + Operands.Select(one => one._depth).DefaultIfEmpty().Max();
        if (_tests > MaxTests || _depth > MaxDepth)
        {
            throw new ArgumentException(
                $"A filter takes at most {MaxTests} tests, nested {MaxDepth} deep. Use IsIn for many values of a field.");
        }
    }

    private RecordFilter(Relation relation)
        : this(ConditionKind.Not, [relation.Spec.Filter ?? All()])
    {
        Kind = ConditionKind.Related;
        Relation = relation;
        NamesDeletedAt = false;
    }

    internal Relation? Relation { get; }

    internal ConditionKind Kind { get; }

    internal Field? Field { get; }

    internal IReadOnlyList<object?> Values { get; } = [];

    internal IReadOnlyList<RecordFilter> Operands { get; } = [];

    internal bool NamesDeletedAt { get; }

    /// <summary>Both hold.</summary>
    public static RecordFilter operator &(RecordFilter left, RecordFilter right) => All(left, right);

    /// <summary>Either holds.</summary>
    public static RecordFilter operator |(RecordFilter left, RecordFilter right) => Any(left, right);

    /// <inheritdoc cref="Not"/>
    public static RecordFilter operator !(RecordFilter filter) => Not(filter);

    /// <summary>Every one holds. With none, every record matches.</summary>
    public static RecordFilter All(params IEnumerable<RecordFilter> filters) => new(ConditionKind.All, filters);

    /// <summary>At least one holds. With none, no record matches.</summary>
    public static RecordFilter Any(params IEnumerable<RecordFilter> filters) => new(ConditionKind.Any, filters);

    /// <summary>Exactly the records that the filter does not match, those that lack the field included.</summary>
    public static RecordFilter Not(RecordFilter filter) => new(ConditionKind.Not, [filter]);

    /// <summary>The records that have at least one related record which meets the relation's filter.</summary>
    public static RecordFilter Has(Relation relation)
    {
        ArgumentNullException.ThrowIfNull(relation);
        return new RecordFilter(relation);
    }
}
