using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace FormKit.GraphQL;

/// <summary>Translates filters and sorts into the record store's queries.</summary>
internal sealed class QueryTranslator(TableCatalog catalog)
{
    private static readonly Dictionary<string, Field> BuiltIn = new[]
    {
        Field.Id, Field.ExternalId, Field.UserId, Field.CreatedAt, Field.UpdatedAt, Field.DeletedAt,
    }.ToDictionary(field => field.Name);

    public IReadOnlyList<TableDefinition> Users => [catalog.Get(TableDefinition.Users)];

    /// <summary>The tables that hold records: neither users nor reserved ones.</summary>
    public IReadOnlyList<TableDefinition> Records { get; } =
        [.. catalog.Public.Where(table => table.Name != TableDefinition.Users)];

    /// <summary>A number that stands for a name, and that JavaScript can hold.</summary>
    public static string IdOf(string name) =>
        $"{BinaryPrimitives.ReadUInt64BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(name))) >> 16}";

    /// <summary>A property, or else the built-in field of that name.</summary>
    public static Field JoinField(IReadOnlyList<TableDefinition> tables, string name) =>
        name != "id" && tables.Any(table => table.Find(name) is not null)
            ? name
            : BuiltIn.GetValueOrDefault(name, name);

    /// <summary>The sort keys, in order, each with its settings.</summary>
    public static IEnumerable<(Field Field, Hash Sort)> Sorts(IReadOnlyList<TableDefinition> tables, Hash arguments) =>
        from sort in arguments.Children("sort")
        from key in sort
        from one in key.Value switch
        {
            List<object?> => sort.Children(key.Key).Select(property => (Field.Of(property.Text("name")!), property)),
            Hash order => SortFields(tables, key.Key).Select(field => (field, order)),
            _ => [],
        }
        select one;

    /// <summary>The table of that name or, with none, all that are declared as profiles.</summary>
    public IReadOnlyList<TableDefinition> Profiles(string? type) =>
        [.. Records.Where(table => type is null ? table.IsProfile : table.Name == type)];

    /// <summary>Null if the filter rules out every table, so that nothing can match.</summary>
    /// <param name="tables">The tables to choose from.</param>
    /// <param name="arguments">With <c>filter</c> and <c>sort</c>.</param>
    /// <param name="inMemory">Whether the caller applies a <see cref="MemoryPass"/> to the results.</param>
    /// <param name="reversed">Whether each sort runs the other way.</param>
    public QuerySpec? Translate(
        IReadOnlyList<TableDefinition> tables, Hash arguments, bool inMemory = false, bool reversed = false)
    {
        Hash? filter = arguments.Child("filter");
        if (!inMemory && MemoryPass.IsRequired(arguments))
        {
            throw MemoryPass.Misplaced();
        }

        tables = Narrow(Narrow(tables, Plain.ToHash(("name", arguments.Child("name")))), filter);
        if (tables.Count == 0)
        {
            return null;
        }

        var spec = new QuerySpec(tables);
        spec = Tests(tables, filter).Aggregate(spec, (narrowed, test) => narrowed.Where(test));
        return Sorts(tables, arguments)
            .Aggregate(
                spec, (sorted, key) => sorted.OrderBy(key.Field, reversed != (key.Sort.Text("order") == "DESC")));
    }

    private static bool AreUsers(IReadOnlyList<TableDefinition> tables) => tables is [{ Name: TableDefinition.Users }];

    private static bool IsSplitName(IReadOnlyList<TableDefinition> tables, string key) =>
        key == "name" && AreUsers(tables) && tables[0].Find(key) is null;

    private static Field[] SortFields(IReadOnlyList<TableDefinition> tables, string key) => key switch
    {
        "table_id" or "model_schema_id" => [Field.Table],
        _ when IsSplitName(tables, key) => ["first_name", "last_name"],
        _ => [BuiltIn.GetValueOrDefault(key, key)],
    };

    private static IReadOnlyList<TableDefinition> Narrow(IReadOnlyList<TableDefinition> tables, Hash? filter) =>
        filter is null || AreUsers(tables) ? tables :
        [
            .. tables.Where(table => filter.All(test => (test.Key, test.Value) switch
            {
                ("table" or "model_schema_name" or "name", Hash name) => MemoryFilter.Matches(name, table.Name),
                ("table_id" or "model_schema_id", Hash id) => MemoryFilter.Matches(id, IdOf(table.Name)),
                _ => true,
            })),
        ];

    private static IEnumerable<RecordFilter> AnyOf(IEnumerable<IEnumerable<RecordFilter>> choices) =>
        choices.Select(tests => tests.ToArray()).Where(tests => tests.Length > 0).ToArray() is [_, ..] kept
            ? [RecordFilter.Any(kept.Select(tests => RecordFilter.All(tests)))]
            : [];

    private static RecordFilter[] Search(IReadOnlyList<TableDefinition> tables, Hash search)
    {
        string[] named = [.. search.Children("properties").Concat(search.Children("fields"))
            .Select(one => one.Text("name")).OfType<string>()];
        IEnumerable<string> texts = tables.SelectMany(table => table.Properties)
            .Where(one => one.Type is PropertyType.String or PropertyType.Text).Select(one => one.Name).Distinct();
        Field[] fields = [.. (named.Length > 0 ? named : texts).Select(name => Field.Of(name).IgnoringCase())];
        RecordFilter[] words =
        [
            .. (search.Text("keyword") ?? "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .Select(word => RecordFilter.Any(fields.Select(field => Word(field, word)))),
        ];
        return search.Text("operator") == "OR" && words.Length > 0 ? [RecordFilter.Any(words)] : words;

        RecordFilter Word(Field field, string word) => search.Text("match_type") switch
        {
            "STARTS_WITH" => field.StartsWith(word) | field.Contains($" {word}"),
            "ENDS_WITH" => field.EndsWith(word) | field.Contains($"{word} "),
            _ => field.Contains(word),
        };
    }

    private IEnumerable<RecordFilter> Tests(IReadOnlyList<TableDefinition> tables, Hash? filter) =>
        (filter ?? []).SelectMany(test => (test.Key, test.Value) switch
        {
            ("or", _) => AnyOf(filter.Children("or").Select(choice => Choice(tables, choice))),
            ("properties", _) => filter.Children(test.Key).SelectMany(one => FieldTests.Of(one.Text("name")!, one)),
            ("fulltext", Hash search) => Search(tables, search),
            ("profiles", _) => filter.Children(test.Key).Select(HasProfile),
            ("related_users" or "users", _) => filter.Children(test.Key).Select(one => Related(tables, Users, one)),
            (_, List<object?>) => filter.Children(test.Key).Select(one => Related(tables, Records, one)),
            (_, Hash tests) when IsSplitName(tables, test.Key) =>
                AnyOf([FieldTests.Of("first_name", tests), FieldTests.Of("last_name", tests)]),
            ("email", Hash tests) => FieldTests.Of(Field.Of("email").IgnoringCase(), tests),
            (_, Hash tests) when AreUsers(tables) || BuiltIn.ContainsKey(test.Key) =>
                FieldTests.Of(BuiltIn.GetValueOrDefault(test.Key, test.Key), tests),
            _ => [],
        });

    private IEnumerable<RecordFilter> Choice(IReadOnlyList<TableDefinition> tables, Hash choice)
    {
        if (MemoryPass.HasRadius(choice))
        {
            throw MemoryPass.Misplaced();
        }

        IReadOnlyList<TableDefinition> kept = Narrow(tables, choice);
        bool namesTables = kept.Count < tables.Count || choice.Text("table", "model_schema_name") is not (null or "{}");
        RecordFilter inTables = Field.Table.IsIn(kept.Select(table => table.Name));
        return kept.Count == 0 ? [inTables] : Tests(kept, choice).Concat(namesTables ? [inTables] : []);
    }

    private RecordFilter HasProfile(Hash profile)
    {
        Hash filter = Plain.ToHash(("name", profile.Value("name_filter")), ("properties", profile.Value("properties")));
        return Translate(Profiles(profile.Text("name")), new() { ["filter"] = filter }) is { } spec
            ? RecordFilter.Has(Relation.To(spec, Field.Id, Field.UserId))
            : RecordFilter.Any();
    }

    private RecordFilter Related(
        IReadOnlyList<TableDefinition> own,
        IReadOnlyList<TableDefinition> others,
        Hash related)
    {
        Hash? join = related.Child("join");
        return Translate(others, related) is { } spec
            ? RecordFilter.Has(Relation.To(
                spec,
                JoinField(own, join.Text("join_on_property") ?? (AreUsers(others) && join is null ? "user_id" : "id")),
                JoinField(spec.Tables, join.Text("foreign_property") ?? (AreUsers(others) ? "id" : "user_id"))))
            : RecordFilter.Any();
    }
}
