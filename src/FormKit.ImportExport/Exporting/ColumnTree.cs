namespace FormKit.ImportExport;

/// <summary>
/// A sheet's columns while they are found. It is a tree so that the parts of one answer stay side by side.
/// </summary>
internal sealed class ColumnTree(string key, string label)
{
    private readonly OrderedDictionary<string, ColumnTree> _parts = [];

    /// <summary>The header that an import reads, such as <c>kids[1].name</c>.</summary>
    public string Key => key;

    /// <summary>The header that people read, such as <c>Kids 2: Name</c>.</summary>
    public string Label => label;

    /// <summary>
    /// Whether it has cells of its own. It may have parts too, where a question has changed its type.
    /// </summary>
    public bool IsColumn { get; set; }

    public IEnumerable<ColumnTree> Columns =>
        _parts.Values.SelectMany(part => part.IsColumn ? part.Columns.Prepend(part) : part.Columns);

    /// <summary>A named part, which is added if it is new.</summary>
    public ColumnTree Part(string name, Func<string> findLabel) => _parts.GetValueOrDefault(name)
        ?? (_parts[name] = key.Length == 0 ? new(name, findLabel()) : new($"{key}.{name}", $"{label}: {findLabel()}"));

    /// <summary>An item of a list, which is added if it is new.</summary>
    public ColumnTree Item(string itemKey, string itemLabel) =>
        _parts.GetValueOrDefault(itemKey) ?? (_parts[itemKey] = new ColumnTree(itemKey, itemLabel));
}
