using FormKit.Records;

namespace FormKit.Sites;

/// <summary>One field that a form declares.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Group">The key that it is under, or null if it is built in as a user's email is.</param>
/// <param name="Path">Its place in the front matter.</param>
/// <param name="Settings">What is written there.</param>
/// <param name="Type">The type that the table gives it.</param>
/// <param name="FileKey">For an attachment or an image, the key of its file.</param>
internal sealed record FormField(
    string Name, string? Group, string Path, Hash Settings, PropertyType? Type, string? FileKey = null)
{
    public const string Properties = "properties";

    public bool IsProperty => Group is not null;

    public bool IsFile => FileKey is not null;

    /// <summary>A file's rules stand on the file, or on the attachment around it.</summary>
    public Hash Rules { get; } = new(
        (Settings.Child(FileKey ?? "").Child("validation") ?? [])
            .UnionBy(Settings.Child("validation") ?? [], rule => rule.Key));

    /// <summary>Its key in <c>form.errors</c>, if it is the resource's own.</summary>
    public string ErrorKey => IsFile ? $"{Group}.{Name}.{FileKey}" : Name;

    public Hash? Options => Settings.Child("property_options");

    public bool IsVirtual =>
        Options.IsTrue("virtual") || (Type is null && Name.EndsWith("_confirmation", StringComparison.Ordinal));

    /// <summary>Never shown again. A stored property is not, since saving the form would then erase it.</summary>
    public bool IsSecret => Name.Contains("password", StringComparison.Ordinal) && (!IsProperty || IsVirtual);

    public bool IsList => Type == PropertyType.Array && !IsFile;

    /// <summary>The type of the question that checks it.</summary>
    public string QuestionType => Type switch
    {
        _ when IsFile => "file",
        PropertyType.Array => "select",
        PropertyType.Boolean => "boolean",
        _ when Type is PropertyType.Integer or PropertyType.Float or PropertyType.Decimal || Has("numericality") =>
            "number",
        _ when Type == PropertyType.DateTime || Has("datetime") => "datetime",
        _ when Type == PropertyType.Date || Has("date") => "date",
        _ when Type == PropertyType.GeoJson || Has("geometry") => "location",
        _ => IsSecret ? "password" : "textarea",
    };

    /// <summary>A member of posted data, which may have <c>_attributes</c> after its name.</summary>
    public static FluidValue Inside(FluidValue data, string name) =>
        data.At($"{name}_attributes") is var value && !value.IsNil() ? value : data.At(name);

    /// <param name="prefix">The name of the record's inputs, such as <c>form</c>.</param>
    public string InputName(string prefix) => this switch
    {
        { IsFile: true } => $"{prefix}[{Group}_attributes][{Name}_attributes][{FileKey}]",
        { IsProperty: true } => $"{prefix}[properties_attributes][{Name}]",
        _ => $"{prefix}[{Name}]",
    } + (IsList ? "[]" : "");

    /// <summary>Where the front matter has a rule.</summary>
    public string PlaceOf(string rule) => Settings.Child(FileKey ?? "").Child("validation")?.ContainsKey(rule) == true
        ? $"{Path}.{FileKey}.validation.{rule}"
        : $"{Path}.validation.{rule}";

    public bool Has(string rule) => Rules.Value(rule) is not (null or false);

    /// <summary>Its value in posted data; null if that has none, which differs from an empty one.</summary>
    public FluidValue? In(FluidValue data) =>
        (IsProperty ? [data.At("properties_attributes"), data.At("properties")] : new[] { data }).OfType<HashValue>()
        .Select(hash => hash.Members.GetValueOrDefault(Name)).FirstOrDefault(value => value is not null);
}
