using FormKit.Records;

namespace FormKit.Sites;

/// <summary>One field that a form declares.</summary>
/// <param name="Name">Its name.</param>
/// <param name="IsProperty">Whether it is under <c>properties</c>, rather than built in as a user's email is.</param>
/// <param name="Path">Its place in the front matter.</param>
/// <param name="Settings">What is written there.</param>
/// <param name="Type">The type that the table gives it.</param>
internal sealed record FormField(string Name, bool IsProperty, string Path, Hash Settings, PropertyType? Type)
{
    public Hash Rules => Settings.Child("validation") ?? [];

    public Hash? Options => Settings.Child("property_options");

    public bool IsVirtual =>
        Options.IsTrue("virtual") || (Type is null && Name.EndsWith("_confirmation", StringComparison.Ordinal));

    /// <summary>Never shown again. A stored property is not, since saving the form would then erase it.</summary>
    public bool IsSecret => Name.Contains("password", StringComparison.Ordinal) && (!IsProperty || IsVirtual);

    public bool IsList => Type == PropertyType.Array;

    public string InputName =>
        (IsProperty ? $"form[properties_attributes][{Name}]" : $"form[{Name}]") + (IsList ? "[]" : "");

    /// <summary>The type of the question that checks it.</summary>
    public string QuestionType => Type switch
    {
        PropertyType.Array => "select",
        PropertyType.Boolean => "boolean",
        _ when Type is PropertyType.Integer or PropertyType.Float or PropertyType.Decimal || Has("numericality") =>
            "number",
        _ when Type == PropertyType.DateTime || Has("datetime") => "datetime",
        _ when Type == PropertyType.Date || Has("date") => "date",
        _ when Type == PropertyType.GeoJson || Has("geometry") => "location",
        _ => IsSecret ? "password" : "textarea",
    };

    public bool Has(string rule) => Rules.Value(rule) is not (null or false);

    /// <summary>Its value in posted data; null if that has none, which differs from an empty one.</summary>
    public FluidValue? In(FluidValue data) =>
        (IsProperty ? [data.At("properties_attributes"), data.At("properties")] : new[] { data }).OfType<HashValue>()
        .Select(hash => hash.Members.GetValueOrDefault(Name)).FirstOrDefault(value => value is not null);
}
