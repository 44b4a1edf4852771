using FormKit.Records;
using FormKit.Text;

namespace FormKit.Projects.Tables;

/// <summary>The tables of the app and of its modules, and the properties of users.</summary>
internal sealed class TablesPart : ProjectPart
{
    public static readonly string[] ProfileFolders =
        ["user_profile_types", "user_profile_schemas", "instance_profile_types"];

    /// <summary>Today's name for the folder, and those of older apps.</summary>
    public static readonly string[] Folders = ["schema", "model_schemas", "custom_model_types", .. ProfileFolders];

    private static readonly string[] Extensions = [".yml", ".yaml"];

    private readonly OrderedDictionary<string, (TableDefinition Table, ProjectFile File)> _found =
        new(StringComparer.Ordinal);

    public TablesPart(ProjectReader reader)
    {
        foreach (ProjectFile file in Extensions.Select(extension => reader.Find($"app/user{extension}"))
            .OfType<ProjectFile>())
        {
            Add(file, _ => TableDefinition.Users);
        }

        foreach (ProjectFile file in FilesUnder(reader, "app"))
        {
            Add(file, name => name);
        }

        foreach (string module in reader.Folders("modules").Union(reader.Folders("app/modules")))
        {
            AddModule(reader, $"modules/{module}");
        }

        Tables = [.. _found.Values.Select(one => one.Table)];
        foreach ((TableDefinition table, ProjectFile file) in _found.Values)
        {
            WarnOfUnknownTables(table, file);
        }
    }

    public IReadOnlyList<TableDefinition> Tables { get; }

    public Dictionary<string, string> Paths => _found.ToDictionary(one => one.Key, one => one.Value.File.Path);

    public override void AddTo(FormKitBuilder builder)
    {
        foreach (TableDefinition table in Tables)
        {
            builder.AddTable(table);
        }
    }

    private static IEnumerable<ProjectFile> FilesUnder(ProjectReader reader, params string[] parents) =>
        parents.SelectMany(parent => Folders.SelectMany(folder => reader.Files($"{parent}/{folder}", Extensions)));

    // A file under app/modules takes the place of the module's own.
    private void AddModule(ProjectReader reader, string module)
    {
        IEnumerable<ProjectFile> own = FilesUnder(reader, $"{module}/public", $"{module}/private")
            .Where(file => reader.Find($"app/{file.Path}") is null);
        foreach (ProjectFile file in own.Concat(FilesUnder(reader, $"app/{module}/public", $"app/{module}/private")))
        {
            Add(file, name => name.StartsWith($"{module}/", StringComparison.Ordinal) ? name : $"{module}/{name}");
        }
    }

    private void Add(ProjectFile file, Func<string, string> fullName)
    {
        if (new TableFile(file).Read(fullName) is { } table && !_found.TryAdd(table.Name, (table, file)))
        {
            file.Problems.Error(
                "name", $"The table '{table.Name}' is also declared in {_found[table.Name].File.Path}. Keep one.");
        }
    }

    private void WarnOfUnknownTables(TableDefinition table, ProjectFile file)
    {
        foreach ((int position, PropertyDefinition property) in table.Properties.Index())
        {
            if (property.BelongsTo is { } target and not (TableDefinition.Users or "users")
                && !_found.ContainsKey(target))
            {
                file.Problems.Warn(
                    $"properties.{position}.belongs_to",
                    $"The folder has no table '{target}', so the host must "
                    + $"declare it.{Spelling.Hint(target, _found.Keys)}");
            }
        }
    }
}
