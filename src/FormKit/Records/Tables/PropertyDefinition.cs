namespace FormKit.Records;

/// <summary>One property of a table.</summary>
public sealed record PropertyDefinition
{
    /// <summary>Declares a property, by default a string.</summary>
    public PropertyDefinition(string name, PropertyType type = PropertyType.String)
    {
        ArgumentNullException.ThrowIfNull(name);
        Name = name;
        Type = type;
    }

    /// <summary>The name, compared exactly. It may repeat a built-in field's, such as <c>user_id</c>.</summary>
    public string Name { get; }

    /// <summary>What it holds.</summary>
    public PropertyType Type { get; }

    /// <summary>The table whose ids it holds. Unless it is an array, this also indexes it.</summary>
    public string? BelongsTo { get; init; }

    /// <summary>Whether filters and sorts on it use an index. The default is false.</summary>
    public bool Index { get; init; }

    /// <summary>Whether no two records that are not deleted may hold the same value. This also indexes it.</summary>
    public bool Unique { get; init; }

    internal UploadRules? Upload { get; init; }

    internal bool UniqueIgnoresCase { get; init; }

    /// <summary>Whether most records lack it, so that its index leaves those out.</summary>
    internal bool IsSparse { get; init; }

    internal bool IsScalar =>
        Type is not (PropertyType.Array or PropertyType.GeoJson or PropertyType.Upload or PropertyType.Address);

    internal bool IsIndexed => IsScalar && (Index || Unique || BelongsTo is not null);

    internal string TypeName => Type.ToString().ToLowerInvariant();
}
