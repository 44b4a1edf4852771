using FormKit.Diagnostics;
using FormKit.Flows;
using FormKit.Records;
using FormKit.Validation;

namespace FormKit.Sites;

/// <summary>
/// A file of <c>app/forms</c>. Its rules are compiled to a flow, so they mean what they mean everywhere.
/// </summary>
internal sealed class SiteForm
{
    private readonly FormValidationOptions _options;
    private readonly Lazy<Flow> _flow;

    public SiteForm(SiteFile file, TableCatalog tables, FormValidationOptions options)
    {
        File = file;
        _options = options;
        Resource = file.Front.Text("resource") ?? "";
        Table = Resource == "User"
            ? tables.Get(TableDefinition.Users)
            : tables.Find(Resource) ?? tables.Find(file.File.Qualify(Resource));

        string key = file.Front.ContainsKey("fields") ? "fields" : "configuration";
        Hash declared = file.Front.Child(key) ?? [];
        Fields =
        [
            .. declared.Where(one => one.Key is not ("properties" or "validation"))
                .Select(one => Field(one, false, key)),
            .. (declared.Child("properties") ?? []).Where(one => one.Key != "validation")
                .Select(one => Field(one, true, $"{key}.properties")),
        ];
        Conditions =
        [
            .. from field in Fields
               from rule in field.Rules
               where (rule.Value as Hash)?.ContainsKey("if") == true
               select $"{field.Path}.validation.{rule.Key}.if",
        ];
        _flow = new(() => CompileOrThrow(new HashValue()));

        FormField Field(KeyValuePair<string, object?> one, bool isProperty, string parent) =>
            new(one.Key, isProperty, $"{parent}.{one.Key}", one.Value as Hash ?? [], Table?.Find(one.Key)?.Type);
    }

    public SiteFile File { get; }

    public string Resource { get; }

    /// <summary>Null for a session, and for a resource that is not declared.</summary>
    public TableDefinition? Table { get; }

    public bool IsSession => Resource == "Session";

    public string[] Policies => File.Front.Texts("authorization_policies") ?? [];

    public IReadOnlyList<FormField> Fields { get; }

    /// <summary>The places of the rules' Liquid conditions. The flow takes each one's outcome as a variable.</summary>
    public string[] Conditions { get; }

    public static string ConditionName(int position) => $"condition__{position}";

    /// <summary>
    /// A list's items must be a question's choices, so a form with a list is compiled for the values given.
    /// </summary>
    public Flow FlowFor(HashValue values) => Fields.Any(field => field.IsList) ? CompileOrThrow(values) : _flow.Value;

    public Flow? Compile(HashValue values, ProblemList problems)
    {
        Hash external =
            Plain.ToHash(Conditions.Select((_, position) => (ConditionName(position), (object?)new Hash())));
        Hash step = Plain.ToHash(
            ("questions", Fields.DistinctBy(field => field.Name).Select(field => Question(field, values))));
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
        foreach ((int position, string place) in Conditions.Index()
            .Where(one => one.Item.StartsWith($"{field.Path}.validation.", StringComparison.Ordinal)))
        {
            string rule = place.Split('.')[^2];
            if (rules.Child(rule) is { } options)
            {
                rules[rule] = new Hash(options.Where(one => one.Key != "if"))
                {
                    ["when"] = Plain.ToHash((ConditionName(position), true)),
                };
            }
        }

        if (!field.IsProperty && field.Name == "email" && Table?.Name == TableDefinition.Users)
        {
            rules.TryAdd("presence", true);
            rules.TryAdd("email", true);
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
