using System.Text;
using System.Text.Json;
using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>
/// Resolves a filter against a query's tables, so that a store sees only fields and values that agree.
/// </summary>
internal sealed class FilterBinder(TableCatalog catalog, IReadOnlyList<TableDefinition> tables)
{
    private const double EarthRadiusInKilometers = 6371.0088;

    /// <summary>About 6 mm, so that rounding cannot put a point outside a distance of 0 from itself.</summary>
    private const double AngleTolerance = 1e-9;

    public StoredCondition Bind(RecordFilter filter) => filter.Kind switch
    {
        ConditionKind.All => StoredCondition.All(filter.Operands.Select(Bind)),
        ConditionKind.Any => StoredCondition.Any(filter.Operands.Select(Bind)),
        ConditionKind.Not => StoredCondition.Not(Bind(filter.Operands[0])),
        ConditionKind.Related => BindRelated(filter.Relation!),
        _ => BindTest(filter),
    };

    private static StoredCondition? Bind(RecordFilter filter, BoundField field)
    {
        bool ignoreCase = filter.Field!.IgnoresCase && field.Stored.Kind is StoredKind.Text or StoredKind.List;
        if (filter.Kind == ConditionKind.Touches)
        {
            return field.Stored.Kind == StoredKind.Shape
                ? Near(field.Stored, (GeoPoint)filter.Values[0]!, (double)filter.Values[1]!)
                : null;
        }

        List<object> values = [.. filter.Values.Select(value => Plain(field, value)).OfType<object>()];
        return (filter.Kind, field.Stored.Kind) switch
        {
            (ConditionKind.Exists, _) => Test(ConditionKind.Exists, []),
            (_, StoredKind.Shape or StoredKind.Opaque) => null,
            (ConditionKind.In, StoredKind.List) when values is [JsonElement { ValueKind: JsonValueKind.Array } list] =>
                Test(
                    ConditionKind.ListIs,
                    list.EnumerateArray().Select(one => SearchDocument.Element(PlainValue.Read(one)))),
            (ConditionKind.In or ConditionKind.HasAny, StoredKind.List) =>
                Test(ConditionKind.HasAny, values.Select(SearchDocument.Element)),
            (ConditionKind.HasAll or ConditionKind.Contains, StoredKind.List) => values.Count == 0
                ? Test(ConditionKind.Exists, [])
                : Test(ConditionKind.HasAll, values.Select(SearchDocument.Element)),
            (ConditionKind.HasOnly, StoredKind.List) => values.Count == 0
                ? StoredCondition.Never
                : Test(ConditionKind.HasOnly, values.Select(SearchDocument.Element)),
            (_, StoredKind.List) or (ConditionKind.HasAll or ConditionKind.HasAny, _) => null,
            (ConditionKind.In or ConditionKind.HasOnly, _) =>
                Test(ConditionKind.In, values.Select(field.Comparable).OfType<object>()),
            (ConditionKind.Contains or ConditionKind.StartsWith or ConditionKind.EndsWith, var kind) =>
                kind == StoredKind.Text && values is [string text] ? Match(SearchDocument.Text(text)) : null,
            _ => values is [var bound] && field.Comparable(bound) is { } comparable
                ? StoredCondition.Test(filter.Kind, field.Stored, [comparable])
                : null,
        };

        StoredCondition Test(ConditionKind kind, IEnumerable<object> operands)
        {
            IEnumerable<object> folded = ignoreCase ? operands.Select(one => CaseFolding.Fold((string)one)) : operands;
            return StoredCondition.Test(
                kind, field.Stored, [.. kind == ConditionKind.ListIs ? folded : folded.Distinct()], ignoreCase);
        }

        StoredCondition Match(string text) => filter.Kind switch
        {
            _ when text.Length == 0 => Test(ConditionKind.Exists, []),
            ConditionKind.StartsWith when !ignoreCase && Successor(text) is { } end =>
                StoredCondition.All(Test(ConditionKind.AtLeast, [text]), Test(ConditionKind.Less, [end])),
            _ => Test(filter.Kind, [text]),
        };
    }

    private static object? Plain(BoundField field, object? value) => PlainValue.TryFrom(value, out object? plain)
        ? plain
        : throw new ArgumentException(
            $"The filter on '{field.Name}' has a value that is malformed text, not finite, or of a type that JSON lacks.");

    /// <summary>
    /// The first text after all that start with the prefix, which makes a range that an index can serve.
    /// </summary>
    private static string? Successor(string prefix)
    {
        Rune.DecodeLastFromUtf16(prefix, out Rune last, out int length);
        return Rune.TryCreate(last.Value + 1, out Rune next) ? prefix[..^length] + next : null;
    }

    private static StoredCondition Near(StoredField field, GeoPoint center, double kilometers)
    {
        double angle = Math.Min(kilometers / EarthRadiusInKilometers, Math.PI) + AngleTolerance;
        SphereVector at = SphereVector.At(center.Longitude, center.Latitude);
        StoredCondition exact = StoredCondition.Test(
            ConditionKind.Touches, field, [new SphereCap { X = at.X, Y = at.Y, Z = at.Z, Angle = angle }]);
        return GeoGrid.CellsNear(center, angle) is { } cells
            ? StoredCondition.All(StoredCondition.Test(ConditionKind.In, GeoGrid.CellField(field.Name), cells), exact)
            : exact;
    }

    private StoredCondition BindTest(RecordFilter filter)
    {
        List<BoundField> fields = BoundField.All(tables, filter.Field!);
        List<StoredCondition> tests = [.. fields.Select(field => Bind(filter, field)).OfType<StoredCondition>()];
        return tests.Count > 0 ? StoredCondition.Any(tests) : throw new ArgumentException(
            $"'{fields[0].Name}' in {string.Join(", ", tables.Select(table => $"'{table.Name}'"))} holds "
            + $"{TypedValue.Expectation(fields[0].Type)}, so this test or its value does not apply to it.");
    }

    private StoredCondition BindRelated(Relation relation)
    {
        QuerySpec related = relation.Resolve(catalog);
        StoredField foreign = Relation.Joinable(BoundField.Single(related.Tables, relation.ForeignField, "joined"));
        StoredCondition condition = related.Condition(catalog);
        return StoredCondition.Any(BoundField.All(tables, relation.OwnField)
            .Select(own => StoredCondition.Related(Relation.Joinable(own), foreign, condition)));
    }
}
