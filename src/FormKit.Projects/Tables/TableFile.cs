using FormKit.Diagnostics;
using FormKit.Projects.Yaml;
using FormKit.Records;
using FormKit.Text;

namespace FormKit.Projects.Tables;

/// <summary>Reads one table from platformOS's YAML.</summary>
internal sealed class TableFile(ProjectFile file)
{
    private const int MaxMegabytes = 1;

    private static readonly Dictionary<string, PropertyType> Types = new(
        Enum.GetValues<PropertyType>().Select(type => KeyValuePair.Create(type.ToString().ToLowerInvariant(), type)),
        StringComparer.OrdinalIgnoreCase)
    {
        ["int"] = PropertyType.Integer,
        ["file"] = PropertyType.Upload,
        ["image"] = PropertyType.Upload,
        ["photo"] = PropertyType.Upload,
    };

    private ProblemList Problems => file.Problems;

    /// <summary>Null if the file has an error.</summary>
    /// <param name="fullName">Gives the table's name from the one in the file.</param>
    public TableDefinition? Read(Func<string, string> fullName)
    {
        if (file.ReadText(MaxMegabytes) is not { } text
            || !YamlTree.TryRead(text, Problems, out object? node)
            || YamlMap.Of(node ?? new Dictionary<string, object?>(), "", Problems, "name: contact") is not { } root)
        {
            return null;
        }

        if (node is null)
        {
            Problems.Warn("", "The file is empty, so its table has no properties.");
        }

        string name = fullName(root.Text("name") ?? file.Name.Normalize());
        List<object?> properties = root.List("properties") ?? root.List("custom_attributes") ?? [];
        var table = new TableDefinition(name, properties.Select(ReadProperty))
        {
            Indexes = [.. (root.List("indexes") ?? []).Select(ReadIndex)],
            IsProfile = file.Path.Split('/').Any(TablesPart.ProfileFolders.Contains),
        };
        root.WarnOfMisspellings();
        foreach ((string place, string message) in TableRules.Check(table))
        {
            Problems.Error(place, message);
        }

        return Problems.ErrorCount == 0 ? table : null;
    }

    // A property that cannot be read still takes its position, so that later problems name the right one.
    private PropertyDefinition ReadProperty(object? node, int position)
    {
        string place = ProblemList.Join("properties", position);
        if (YamlMap.Of(node, place, Problems, "name: title") is not { } map)
        {
            return new PropertyDefinition(place);
        }

        string? name = map.Text("name");
        if (name is null)
        {
            Problems.Error(place, "The property has no name. Add one, such as 'name: title'.");
        }

        string typeName = map.Text("type") ?? map.Text("attribute_type") ?? "string";
        if (!Types.TryGetValue(typeName, out PropertyType type))
        {
            Problems.Error(
                map.PlaceOf("type"),
                $"There is no type '{typeName}'.{Spelling.Hint(typeName, Types.Keys)} Use one "
                + $"of: {string.Join(", ", Types.Keys)}.");
        }

        var property = new PropertyDefinition(name ?? place, type)
        {
            BelongsTo = map.Text("belongs_to"),
            Index = map.Flag("index"),
            Unique = map.Flag("unique"),
            Upload = type == PropertyType.Upload ? ReadUpload(map.Map("options"), typeName) : null,
        };
        map.WarnOfMisspellings();
        return property;
    }

    private UploadRules? ReadUpload(YamlMap? options, string typeName)
    {
        // The older type of attachments has always been private.
        bool isAttachment = typeName == "file";
        if (options is null)
        {
            return isAttachment ? new UploadRules(IsPrivate: true, null, null, []) : null;
        }

        // A slip here must not make private files public.
        string? acl = options.Text("acl") ?? (isAttachment ? "private" : "public");
        if (acl is not ("public" or "private"))
        {
            Problems.Warn(options.PlaceOf("acl"), "This is public or private. The files are taken to be private.");
        }

        string[] versions =
        [
            .. (options.List("versions") ?? []).OfType<Dictionary<string, object?>>()
                .Select(version => version.GetValueOrDefault("name")).OfType<string>(),
        ];
        if (versions.Length > 0)
        {
            Problems.Warn(
                options.PlaceOf("versions"),
                "FormKit does not resize or convert images, so each version is the original.");
        }

        YamlMap? size = options.Map("content_length");
        var rules = new UploadRules(acl != "public", size?.Whole("gte"), size?.Whole("lte"), versions);
        options.WarnOfMisspellings();
        return rules;
    }

    // Anything but names becomes an index with no properties, which the table's rules then refuse.
    private static IReadOnlyList<string> ReadIndex(object? node) => node switch
    {
        string name => [name],
        List<object?> { Count: <= TableRules.MaxIndexFields } names when names.TrueForAll(name => name is string) =>
            [.. names.Cast<string>()],
        _ => [],
    };
}
