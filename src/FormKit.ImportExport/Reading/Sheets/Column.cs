namespace FormKit.ImportExport;

/// <summary>Something that a column can fill. A built-in field's key starts with <c>#</c>.</summary>
internal sealed record Column(string Key, PropertyType Type, params string[] Names)
{
    public PropertyDefinition? Property { get; init; }

    /// <summary>Whether headers such as <c>home.city</c> name parts of it.</summary>
    public bool HasParts { get; init; }

    /// <summary>Whether it is known but has no use, as a calculated answer has none.</summary>
    public bool IsSkipped { get; init; }

    /// <summary>Whether it takes several choices, one of which may be the responder's own text.</summary>
    public bool MixesOtherText { get; init; }

    public bool IsBuiltIn => Key.StartsWith('#');

    public static Column BuiltIn(string name) => new($"#{name}", BuiltIns.TypeOf(name), name);
}
