using FormKit.Records;

namespace FormKit.Storage.Tests;

/// <summary>Random writes and queries, the same for a seed, and a transcript of what a store answered.</summary>
internal sealed class RandomScript(RecordRepository records, int seed)
{
    public static readonly TableDefinition[] Tables = [Table("indexed", index: true), Table("plain", index: false)];

    private const int Keys = 25;

    private static readonly string[] Scalars = ["s", "i", "f", "d", "b", "t"];

    private static readonly string[] Letters =
        ["a", "A", "b", "É", "é", "ß", "ς", "Σ", "İ", "%", "_", "\\", "\"", "'", " ", "\0", "\uFFFF", "😀", "7"];

    private readonly Random _random = new(seed);

    // Stores may number records differently, so the script and the transcript name them by their external ids.
    private readonly Dictionary<(string Table, string Key), RecordId> _ids = [];

    public async Task<List<string>> RunAsync(int steps)
    {
        List<string> transcript = [];
        for (int step = 0; step < steps; step++)
        {
            transcript.Add($"{step}: " + await (step < Keys * 2 || OneIn(3) ? WriteAsync() : QueryAsync()));
        }

        return transcript;
    }

    private static TableDefinition Table(string name, bool index) => new(
        name,
        new("s") { Index = index },
        new("i", PropertyType.Integer) { Index = index },
        new("f", PropertyType.Float) { Index = index },
        new("d", PropertyType.Decimal),
        new("b", PropertyType.Boolean) { Index = index },
        new("t", PropertyType.DateTime) { Index = index },
        new("u") { Unique = true },
        new("list", PropertyType.Array),
        new("at", PropertyType.GeoJson),
        new("ref", index ? PropertyType.String : PropertyType.Integer) { Index = index },
        new("refs", PropertyType.Array))
    {
        Indexes = index ? [["b", "s"]] : [],
    };

    private static string Show(TableRecord record) => $"{record.Table}/{record.ExternalId}@{record.Version}"
        + string.Concat(
            record.Properties.EnumerateObject().Where(one => !one.Name.StartsWith("ref", StringComparison.Ordinal)));

    private async Task<string> WriteAsync()
    {
        if (OneIn(15))
        {
            BulkResult bulk =
                await records.From(AnyTable()).Where(Filter(1)).UpdateAllAsync(new RecordValues().Increment("i"));
            return $"bulk {bulk.Count} {bulk.Succeeded}";
        }

        var changes = new ChangeSet();
        Many(Write, 1).ForEach(write => changes.Add(write));
        CommitResult result = await records.CommitAsync(changes);
        foreach (TableRecord record in result.Records)
        {
            _ids[(record.Table, record.ExternalId!)] = record.Id;
        }

        return string.Join(
            ' ', result.Records.Select(Show).Concat(result.Problems.Select(one => $"{one.Kind} {one.Position}")));
    }

    private RecordWrite Write()
    {
        string table = AnyTable();
        return _random.Next(20) switch
        {
            0 => RecordWrite.Delete(table, AnyId(table)),
            1 => RecordWrite.Restore(table, AnyId(table)),
            2 => RecordWrite.Purge(table, AnyId(table)),
            3 => RecordWrite.Update(table, AnyId(table), Values(), expectedVersion: _random.Next(1, 4)),
            4 => RecordWrite.Update(
                table, AnyId(table), new RecordValues().Decrement("f", 0.1m).ArrayAppend("list", Text())
                    .ArrayRemove("list", Text())),
            _ => RecordWrite.Upsert(table, $"{_random.Next(Keys)}", Values()),
        };
    }

    private RecordValues Values()
    {
        var values = new RecordValues();
        foreach (string name in ((string[])[.. Scalars, "list", "at", "ref", "refs"]).Where(_ => !OneIn(3)))
        {
            values[name] = OneIn(8) ? null : Value(name);
        }

        values["u"] = OneIn(5) ? Text() : null;
        return values;
    }

    private object Value(string name) => name switch
    {
        "s" => Text(),
        "i" => Pick(-1, 0, 1, 2, 7, 10, long.MaxValue, long.MaxValue - 1, long.MinValue),
        "f" => Pick(-0.0, 0.1, 0.1 + 0.2, 0.3, 2, -1.5, 1e300, 5e-324, 1.2345678901234567e-200),
        "d" => Pick(1.5m, 1.50m, 2m, -0.01m, 12345678901234567890.123m),
        "b" => OneIn(2),
        "t" => new DateTimeOffset(2030, 1, 1, _random.Next(3), 0, 0, TimeSpan.FromHours(_random.Next(3)))
            .AddTicks(_random.Next(2)),
        "list" => Many(() => OneIn(4) ? 7 : (object)Pick(Letters), 0),
        "at" => OneIn(2) ? Place() : Ring(Many(Place, 3)),
        "ref" => AnyId(AnyTable()),
        _ => Many(() => AnyId(AnyTable()), 0),
    };

    private static Dictionary<string, object> Ring(List<GeoPoint> corners) => new()
    {
        ["type"] = "Polygon",
        ["coordinates"] = new[] { corners.Append(corners[0])
            .Select(corner => new[] { corner.Longitude, corner.Latitude }) },
    };

    private GeoPoint Place() => new(
        Math.Clamp(Pick(-179, 0, 179) + (_random.NextDouble() * 4) - 2, -180, 180),
        Math.Clamp(Pick(0, 0, 89) + (_random.NextDouble() * 4) - 2, -90, 90));

    private async Task<string> QueryAsync()
    {
        RecordQuery query = (OneIn(4) ? records.From("indexed", "plain") : records.From(AnyTable()))
            .Where(Filter(2))
            .Include("related", Related());
        query = OneIn(5) ? query.WithDeleted() : query;
        foreach (string name in Many(() => Pick(Scalars), 0))
        {
            query = OneIn(2) ? query.OrderBy(name) : query.OrderByDescending(name);
        }

        RecordPage page = await query.PageAsync(OneIn(4) ? 2 : 1, _random.Next(1, 15));
        return $"{page.Total} found: "
            + string.Join(
                ' ',
                page.Items.Select(one => $"{Show(one)}[{string.Join(' ', one.GetRelated("related").Select(Show))}]"));
    }

    private Relation Related()
    {
        (Field own, Field foreign) = Pick<(Field, Field)>(
            ("ref", Field.Id),
            (Field.Id, "ref"),
            ("refs", Field.Id),
            (Field.Id, "refs"),
            ("refs", "ref"),
            ("refs", "refs"),
            ("s", "s"),
            ("list", "s"),
            ("i", "list"),
            ("i", "i"));
        Relation relation = Relation.Many(AnyTable(), own, foreign);
        relation = OneIn(3) ? relation.Where(Filter(0)) : relation;
        relation = OneIn(2) ? relation.OrderByDescending(Pick(Scalars)) : relation;
        return OneIn(2) ? relation.Limit(_random.Next(1, 4)) : relation;
    }

    private RecordFilter Filter(int depth)
    {
        string name = Pick(Scalars);
        Field scalar = name;
        (Field text, Field list) = OneIn(2)
            ? (Field.Of("s"), Field.Of("list"))
            : (Field.Of("s").IgnoringCase(), Field.Of("list").IgnoringCase());
        return _random.Next(depth > 0 ? 24 : 15) switch
        {
            0 => scalar.Is(Value(name)),
            1 => scalar.IsIn(Many(() => Value(name), 0)),
            2 => scalar.LessThan(Value(name)),
            3 => scalar.AtMost(Value(name)),
            4 => scalar.GreaterThan(Value(name)),
            5 => scalar.AtLeast(Value(name)),
            6 => Field.Of(Pick(name, "list", "at")).Exists(),
            7 => text.Contains(Pick(Letters)),
            8 => text.StartsWith(Pick(Letters)),
            9 => text.EndsWith(Pick(Letters)),
            10 => text.IsIn(Many(Text, 1)),
            11 => list.ArrayContains(Many(() => Pick(Letters), 0)),
            12 => list.ArrayOverlaps(Many(() => Pick(Letters), 0)),
            13 => list.Is(Value("list")),
            14 => Field.Of("at").WithinKilometers(Pick(10, 150, 400, 12_000), Place()),
            15 or 16 => RecordFilter.Has(Related()),
            17 or 18 => RecordFilter.All(Many(() => Filter(depth - 1), 0)),
            19 or 20 => RecordFilter.Any(Many(() => Filter(depth - 1), 0)),
            _ => !Filter(depth - 1),
        };
    }

    private RecordId AnyId(string table) =>
        _ids.GetValueOrDefault((table, $"{_random.Next(Keys)}"), new RecordId(999_999));

    private string AnyTable() => Pick(Tables).Name;

    private string Text() => string.Concat(Many(() => Pick(Letters), 0));

    private List<T> Many<T>(Func<T> make, int least) =>
        [.. Enumerable.Range(0, least + _random.Next(3)).Select(_ => make())];

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private bool OneIn(int count) => _random.Next(count) == 0;
}
