using System.Globalization;
using FormKit.Flows;
using FormKit.Records;
using FormKit.Validation;

namespace FormKit.Sites;

/// <summary>A form with its values: the record's, and over them what was posted.</summary>
internal sealed class FormState
{
    private readonly HashValue _values = new();
    private readonly HashSet<string> _given = [];
    private readonly OrderedDictionary<string, List<string>> _errors = [];

    public FormState(SiteForm form, TableRecord? record)
    {
        Form = form;
        Record = record;
        foreach (FormField field in form.Fields)
        {
            _values[field.Name] =
                Values.Of(record is null ? field.Options.Value("default") : Stored(record, field.Name));
            _given.UnionWith(record is null && !_values[field.Name].IsNil() ? [field.Name] : []);
        }
    }

    public SiteForm Form { get; }

    public TableRecord? Record { get; set; }

    public bool IsValid => _errors.Count == 0;

    public IEnumerable<string> Messages =>
        _errors.SelectMany(one => one.Value.Select(message => $"{one.Key} {message}"));

    public string Text(string name) => _values[name].Text();

    public void AddError(string name, string message) =>
        _errors[name] = [.. _errors.GetValueOrDefault(name, []), message];

    /// <summary>
    /// Takes the declared fields from posted data, and nothing else. A visitor cannot set a read-only one.
    /// </summary>
    public void Take(FluidValue data, bool fromVisitor)
    {
        foreach (FormField field in Form.Fields.Where(field => !(fromVisitor && field.Options.IsTrue("readonly"))))
        {
            if (field.In(data) is { } value)
            {
                IEnumerable<FluidValue> items = value is ArrayValue ? value.Items() : [value];
                _values[field.Name] = field.IsList ? Values.Of(items.Where(item => !item.IsBlank())) : value;
                _given.Add(field.Name);
            }
        }
    }

    public async Task ValidateAsync(Visit visit)
    {
        Flow flow = Form.FlowFor(_values);
        IEnumerable<KeyValuePair<string, string>> texts =
            from field in Form.Fields.DistinctBy(field => field.Name)
            from value in field.IsList ? _values[field.Name].Items() : [_values[field.Name]]
            where !value.IsNil()
            select KeyValuePair.Create(field.Name, value.Text());
        Verdict read = await flow.ValidateAsync(
            flow.ReadText(texts, CultureInfo.InvariantCulture), null, visit.Deadline).ConfigureAwait(false);
        var answers = (Hash)Plain.From(read.Answers.ToJsonElement())!;
        foreach ((int position, string place) in Form.Conditions.Index())
        {
            answers[SiteForm.ConditionName(position)] = await Form.File.RenderAsync(visit, place, Variables())
                .ConfigureAwait(false) == "true";
        }

        Verdict verdict = Form.Conditions.Length == 0 || !read.IsReadable
            ? read
            : await flow.ValidateAsync(Plain.ToUtf8(answers), null, visit.Deadline).ConfigureAwait(false);
        foreach (Issue issue in verdict.Issues.Where(issue => issue.Severity == IssueSeverity.Error))
        {
            // A stored password is not there to be checked again, and a blank one keeps it.
            bool isPassword = issue.Field.StartsWith("password", StringComparison.Ordinal);
            if (!isPassword || Record is null || Text("password").Length > 0)
            {
                AddError(issue.Field.Length == 0 ? "base" : issue.Field, Translate(visit, issue.Message));
            }
        }

        foreach (FormField field in Form.Fields.Where(field => !_errors.ContainsKey(field.Name)))
        {
            // What is stored is what was checked. Text that a number's or a date's rule read only gets ASCII digits.
            bool asTyped = field.Type is PropertyType.String or PropertyType.Text
                && field.QuestionType is not ("textarea" or "password");
            _values[field.Name] = asTyped ? WithAsciiDigits(_values[field.Name]) : Values.Of(answers.Value(field.Name));
            await CheckUniqueAsync(visit, field).ConfigureAwait(false);
        }
    }

    /// <summary>The input of the write: the fields that were given and are not virtual.</summary>
    public Hash ToInput()
    {
        ILookup<bool, (string, object?)> saved =
            Form.Fields.Where(field => _given.Contains(field.Name) && !field.IsVirtual)
            .ToLookup(field => field.IsProperty, field => (field.Name, _values[field.Name].ToPlain()));
        return Plain.ToHash([.. saved[false], ("properties", Plain.ToHash(saved[true]))]);
    }

    /// <summary>Liquid's <c>form</c>, also under its older name.</summary>
    public HashValue Variables()
    {
        var fields = new HashValue { ["properties"] = new HashValue() };
        var form =
            new HashValue { ["properties"] = Values.Of(Record is null ? new Hash() : PropertyReading.All(Record)) };
        foreach (FormField field in Form.Fields)
        {
            FluidValue value = form[field.Name] = field.IsSecret ? NilValue.Instance : _values[field.Name];
            form["properties"].AsHash()[field.Name] = value;
            (field.IsProperty ? fields["properties"].AsHash() : fields)[field.Name] = Values.Hash(
                ("name", field.InputName),
                ("value", value),
                ("validation", Values.Hash(("errors", _errors.GetValueOrDefault(field.Name)), ("rules", field.Rules))),
                ("property_options", field.Options));
        }

        form["id"] = Values.Of(Record?.Id);
        form["fields"] = fields;
        form["errors"] = Values.Hash(_errors.Select(one => (one.Key, (object?)one.Value)));
        return Values.Hash(("form", form), ("form_builder", form), ("form_object", form));
    }

    private static FluidValue WithAsciiDigits(FluidValue typed) =>
        typed is StringValue ? Values.Of(FormKit.Text.TypedCharacters.WithAsciiDigits(typed.Text())) : typed;

    private static object? Stored(TableRecord record, string name) =>
        name == "name" && record.Table == TableDefinition.Users
        ? PropertyReading.UserName(record)
        : PropertyReading.All(record).Value(name);

    private static string Translate(Visit visit, string message) =>
        visit.Site.Translations.Find(visit.Language, message) as string ?? message;

    private async Task CheckUniqueAsync(Visit visit, FormField field)
    {
        Hash? options = field.Rules.Child("unique");
        string condition = $"{field.Path}.validation.unique.if";
        bool applies = !Form.Conditions.Contains(condition)
            || await Form.File.RenderAsync(visit, condition, Variables()).ConfigureAwait(false) == "true";
        if (!applies || !field.Has("unique") || Form.Table is null || _values[field.Name].IsBlank())
        {
            return;
        }

        Field own = options.Value("case_sensitive") is false ? Field.Of(field.Name).IgnoringCase() : field.Name;
        IEnumerable<RecordFilter> scope = (options.Texts("scope") ?? []).Select(name =>
            Field.Of(name).Is(
                _values.Members.ContainsKey(name) || Record is null
                    ? _values[name].TextOrNull()
                    : Stored(Record, name)));
        RecordQuery others = visit.Services.Records.From(Form.Table.Name)
            .Where(RecordFilter.All([own.Is(_values[field.Name].ToPlain()), Field.Id.IsNot(Record?.Id), .. scope]));
        if (await others.FirstOrDefaultAsync(visit.Deadline).ConfigureAwait(false) is not null)
        {
            AddError(field.Name, Translate(visit, options.Text("message") ?? FormSubmission.Taken));
        }
    }
}
