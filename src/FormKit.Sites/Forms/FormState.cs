using FormKit.Records;
using Microsoft.AspNetCore.Http;

namespace FormKit.Sites;

/// <summary>One record of a form with its values: the stored ones, and over them what was posted.</summary>
internal sealed class FormState
{
    private readonly HashSet<string> _given = [];

    private FormState(SiteForm form, FormPart part, TableRecord? record, FormState? root)
    {
        (Form, Part, Record, Root) = (form, part, record, root ?? this);
        Errors = root?.Errors ?? [];
        Nested = part.Nested.ToDictionary(nested => nested, _ => new List<FormState>());
        foreach (FormField field in part.Fields)
        {
            Current[field.Name] = Values.Of(record is null ? field.Options.Value("default") : Stored(field.Name));
            _given.UnionWith(record is null && !Current[field.Name].IsNil() ? [field.Name] : []);
        }
    }

    public SiteForm Form { get; }

    public FormPart Part { get; }

    /// <summary>The state of the form's resource, which may be this one.</summary>
    public FormState Root { get; }

    public TableRecord? Record { get; set; }

    /// <summary>Each field's value.</summary>
    public HashValue Current { get; } = new();

    /// <summary>The files that were posted, by field.</summary>
    public Dictionary<string, IFormFile> Files { get; } = [];

    /// <summary>
    /// The values that stand for stored files, by field. They are written in place of what was posted.
    /// </summary>
    public Dictionary<string, Hash> KeptFiles { get; } = [];

    public Dictionary<NestedForm, List<FormState>> Nested { get; }

    /// <summary>What the names of its inputs start with.</summary>
    public string InputPrefix { get; private set; } = "form";

    /// <summary>What its keys in <see cref="Errors"/> start with.</summary>
    public string ErrorPrefix { get; private set; } = "";

    /// <summary>Whether the post has this record. One that it lacks is neither checked nor written.</summary>
    public bool IsPosted { get; private set; }

    public bool IsRemoved { get; private set; }

    /// <summary>The errors of the whole form.</summary>
    public OrderedDictionary<string, List<string>> Errors { get; }

    public bool IsValid => Errors.Count == 0;

    /// <summary>This record and the nested ones that are to be saved.</summary>
    public IEnumerable<FormState> Saved =>
        Nested.Values.SelectMany(all => all).Where(one => one is { IsPosted: true, IsRemoved: false })
            .SelectMany(one => one.Saved).Prepend(this);

    /// <summary>Reads the records that are nested in a stored one.</summary>
    public static async Task<FormState> OpenAsync(Visit visit, SiteForm form, TableRecord? record)
    {
        var state = new FormState(form, form.Root, record, null);
        await state.LoadAsync(visit).ConfigureAwait(false);
        return state;
    }

    public string Text(string name) => Current[name].Text();

    public object? Stored(string name) => Record switch
    {
        null => null,
        { Table: TableDefinition.Users } when name == "name" => PropertyReading.UserName(Record),
        _ => PropertyReading.All(Record).Value(name),
    };

    public string KeyOf(FormField field) =>
        ErrorPrefix + (Root != this && field.Group == FormField.Properties
            ? $"properties.{field.Name}"
            : field.ErrorKey);

    public void AddError(string key, string message) => Errors[key] = [.. Errors.GetValueOrDefault(key, []), message];

    /// <summary>A nested record that is not stored yet.</summary>
    public FormState NewItem(NestedForm nested, string key, TableRecord? record = null) =>
        Place(new FormState(Form, nested.Part, record, Root), nested, key);

    /// <summary>
    /// Takes the declared fields from posted data, and nothing else. A visitor cannot set a read-only one, nor name a
    /// file that they have not sent.
    /// </summary>
    public void Take(FluidValue data, bool fromVisitor)
    {
        IsPosted = true;
        foreach (FormField field in Part.Fields
            .Where(field => !fromVisitor || !(field.IsFile || field.Options.IsTrue("readonly"))))
        {
            if (field.In(data) is { } value)
            {
                IEnumerable<FluidValue> items = value is ArrayValue ? value.Items() : [value];
                Set(field.Name, field.IsList ? Values.Of(items.Where(item => !item.IsBlank())) : value);
            }
        }

        foreach ((NestedForm nested, List<FormState> items) in Nested)
        {
            TakeItems(nested, items, data, fromVisitor);
        }
    }

    public void Set(string name, FluidValue value)
    {
        Current[name] = value;
        _given.Add(name);
    }

    public bool Writes(FormField field) => _given.Contains(field.Name) && !field.IsVirtual;

    /// <summary>The input of the write.</summary>
    public Hash ToInput()
    {
        ILookup<bool, (string, object?)> saved = Part.Fields
            .Where(Writes)
            .ToLookup(
                field => field.IsProperty,
                field => (field.Name, KeptFiles.GetValueOrDefault(field.Name) ?? Current[field.Name].ToPlain()));
        return Plain.ToHash([.. saved[false], ("properties", Plain.ToHash(saved[true]))]);
    }

    /// <summary>Liquid's <c>form</c>, also under its older names.</summary>
    public HashValue Variables()
    {
        HashValue form = FormVariable.Of(Root);
        return Values.Hash(("form", form), ("form_builder", form), ("form_object", form));
    }

    private static bool IsBlank(FluidValue data) =>
        data is HashValue hash ? hash.Members.Values.All(IsBlank) : data.IsBlank();

    private FormState Place(FormState item, NestedForm nested, string key)
    {
        item.InputPrefix =
            $"{InputPrefix}[{nested.Group}_attributes][{nested.Name}_attributes]{(nested.IsList ? $"[{key}]" : "")}";
        item.ErrorPrefix = $"{ErrorPrefix}{nested.Group}.{nested.Name}.{(nested.IsList ? $"{key}." : "")}";
        return item;
    }

    private async Task LoadAsync(Visit visit)
    {
        foreach ((NestedForm nested, List<FormState> items) in Nested)
        {
            foreach (TableRecord record in await nested.FindAsync(visit, Record).ConfigureAwait(false))
            {
                items.Add(NewItem(nested, $"{items.Count}", record));
                await items[^1].LoadAsync(visit).ConfigureAwait(false);
            }
        }
    }

    // An id counts only among the records that belong to this one, so a visitor cannot reach another's.
    private void TakeItems(NestedForm nested, List<FormState> items, FluidValue data, bool fromVisitor)
    {
        Dictionary<string, FormState> stored =
            items.Where(item => item.Record is not null).ToDictionary(item => item.Record!.Id.ToString());
        IEnumerable<(string, HashValue)> sent = stored.Count == 0 && nested.IsImplied
            ? nested.In(data).DefaultIfEmpty(("", Values.Hash()))
            : nested.In(data);
        foreach ((string key, HashValue posted) in sent)
        {
            FormState? item = nested.IsList ? stored.GetValueOrDefault(posted["id"].Text()) : items.FirstOrDefault();
            bool removes = nested.IsList && posted["_destroy"].Text() is "1" or "true" or "on";
            if (item is null && nested.IsList && (removes || IsBlank(posted)))
            {
                continue;
            }

            if (item is null)
            {
                items.Add(item = NewItem(nested, key));
            }

            Place(item, nested, key).IsRemoved = removes;
            item.Take(posted, fromVisitor);
        }
    }
}
