using FormKit.Diagnostics;
using FormKit.Flows;
using FormKit.Records;
using FormKit.Validation;

namespace FormKit.Sites;

/// <summary>
/// The fields of one record in a form. Their rules are compiled to a flow, so they mean what they mean everywhere.
/// </summary>
internal sealed class FormPart
{
    private static readonly Dictionary<string, string> FileGroups =
        new() { ["custom_attachments"] = "file", ["custom_images"] = "image" };

    private static readonly string[] RecordGroups = [NestedForm.Profiles, "customizations", "models", "records"];

    private readonly FormValidationOptions _options;
    private readonly Lazy<Flow> _flow;

    public FormPart(
        SiteFile file,
        string path,
        Hash declared,
        TableDefinition? table,
        Func<string, TableDefinition?> findTable,
        FormValidationOptions options)
    {
        IEnumerable<(string Name, string Path, Hash Settings)> In(string? under) =>
            from one in (under is null ? declared : declared.Child(under)) ?? []
            where one.Key != "validation"
            select (one.Key, under is null ? $"{path}.{one.Key}" : $"{path}.{under}.{one.Key}",
                one.Value as Hash ?? []);

        (File, Path, Table, _options) = (file, path, table, options);
        Groups = [.. declared.Keys.Intersect([.. FileGroups.Keys, .. RecordGroups])];
        Fields =
        [
            .. from one in In(null)
               where one.Name != FormField.Properties && !Groups.Contains(one.Name)
               select new FormField(one.Name, null, one.Path, one.Settings, table?.Find(one.Name)?.Type),
            .. from one in In(FormField.Properties)
               select new FormField(
                   one.Name, FormField.Properties, one.Path, one.Settings, table?.Find(one.Name)?.Type),
            .. from kind in FileGroups
               from one in In(kind.Key)
               select new FormField(
                   one.Name, kind.Key, one.Path, one.Settings, table?.Find(one.Name)?.Type, kind.Value),
        ];
        Nested =
        [
            .. from kind in RecordGroups
               from one in In(kind)
               select new NestedForm(
                   kind, one.Name, new FormPart(file, one.Path, one.Settings, findTable(one.Name), findTable, options),
                   table),
        ];
        Declared = declared;
        Conditions =
        [
            .. from field in Fields
               from rule in field.Rules
               where (rule.Value as Hash)?.ContainsKey("if") == true
               select (field, rule.Key),
        ];
        _flow = new(() => CompileOrThrow(new HashValue()));
    }

    public SiteFile File { get; }

    /// <summary>Its place in the front matter.</summary>
    public string Path { get; }

    /// <summary>What is written there.</summary>
    public Hash Declared { get; }

    public TableDefinition? Table { get; }

    public IReadOnlyList<FormField> Fields { get; }

    /// <summary>The keys that hold files or nested records, such as <c>profiles</c>.</summary>
    public string[] Groups { get; }

    public IReadOnlyList<NestedForm> Nested { get; }

    /// <summary>The rules that have a Liquid condition. The flow takes each one's outcome as a variable.</summary>
    public (FormField Field, string Rule)[] Conditions { get; }

    public static string ConditionName(int position) => $"condition__{position}";

    /// <summary>
    /// A list's items must be a question's choices, so a form with a list is compiled for the values given.
    /// </summary>
    public Flow FlowFor(HashValue values) => Fields.Any(field => field.IsList) ? CompileOrThrow(values) : _flow.Value;

    public Flow? Compile(HashValue values, ProblemList problems)
    {
        Hash external =
            Plain.ToHash(Conditions.Select((_, position) => (ConditionName(position), (object?)new Hash())));
        List<Hash> questions = [.. Fields.DistinctBy(field => field.Name).Select(field => Question(field, values))];
        Hash step = Plain.ToHash(("questions", questions));
        Hash flow = Plain.ToHash(
            ("variables", Plain.ToHash(("external", external))),
            ("groups", new[] { Plain.ToHash(("label", ""), ("steps", new[] { step })) }));
        return Flow.Compile(((FlowSource)Plain.ToUtf8(Plain.From(flow))).Read(problems), _options, null, problems);
    }

    private Flow CompileOrThrow(HashValue values)
    {
        var problems = new ProblemList();
        Flow? flow = Compile(values, problems);
        problems.ThrowIfErrors($"The form {File.Source.Path}");
        return flow!;
    }

    private Hash Question(FormField field, HashValue values)
    {
        // Uniqueness is a query on the table, which the flow cannot make.
        Hash rules = new(field.Rules.Where(rule => rule.Key != "unique"));
        foreach (string rule in rules.Keys.Where(rule => rules[rule] is Hash).ToArray())
        {
            var options = new Hash(rules.Child(rule)!.Where(one => one.Key != "if"));
            rules[rule] = options;
            if (Array.IndexOf(Conditions, (field, rule)) is >= 0 and var position)
            {
                options["when"] = Plain.ToHash((ConditionName(position), true));
            }

            if (FormMessages.Own(options, field.PlaceOf(rule)) is { } message)
            {
                options["message"] = message;
            }
        }

        if (field is { Group: null, Name: "email" or "password" } && Table?.Name == TableDefinition.Users)
        {
            rules["presence"] = rules.Value("presence") as Hash ?? (object)true;
            rules.TryAdd(field.Name == "email" ? "email" : "presence", true);
        }

        Hash question = Plain.ToHash(
            ("type", field.QuestionType),
            ("schemaKey", field.Name),
            ("label", field.Name.Replace('_', ' ')),
            ("optional", rules.Value("presence") is null or false),
            ("validation", rules));
        if (field.IsList)
        {
            question["options"] = Plain.ToHash(("multiSelect", true));
            question["choices"] = values[field.Name].Items().Select(item => item.Text().Trim()).Append("-")
                .Where(item => item.Length > 0)
                .Distinct().Select(item => Plain.ToHash(("label", ""), ("value", item)));
        }

        return question;
    }
}
