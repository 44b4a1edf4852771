namespace FormKit.SurveyJs.Definition;

/// <summary>One object of the answers: the form's, or that of a dynamic panel, a matrix's row or a composite.</summary>
/// <param name="prefix">What SurveyJS's expressions call it, such as <c>row</c>; null where they have no word.</param>
/// <param name="owner">The question whose answer holds it; null for the form.</param>
/// <param name="parent">The level around it.</param>
internal sealed class Level(string? prefix, Element? owner, Level? parent)
{
    private readonly Dictionary<string, List<Element>> _byKey = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Element> _byName = new(StringComparer.OrdinalIgnoreCase);

    public string? Prefix => prefix;

    public Element? Owner => owner;

    public Level? Parent => parent;

    public Level Form => parent?.Form ?? this;

    /// <summary>Expressions that stand for names which are fixed here, such as a fixed row's <c>rowIndex</c>.</summary>
    public Dictionary<string, string> Constants { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The keys that the translation has given it.</summary>
    public HashSet<string> Keys { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The names that expressions read in it, each with the first place that does.</summary>
    public OrderedDictionary<string, string> Reads { get; } = new(StringComparer.OrdinalIgnoreCase);

    public void Add(Element element)
    {
        _byName.TryAdd(element.Name, element);
        if (element.HasAnswer)
        {
            _byKey.TryAdd(element.Key, []);
            _byKey[element.Key].Add(element);
        }
    }

    public Element? Named(string name) => _byName.GetValueOrDefault(name);

    public IEnumerable<Element> WithKey(string key) =>
        _byKey.GetValueOrDefault(key, []).Where(element => element.Key == key);

    /// <summary>The question that a path such as <c>{home.rooms}</c> starts with.</summary>
    public Element? Start(string path) =>
        Heads(path).Select(head => _byKey.GetValueOrDefault(head)?[0]).FirstOrDefault(found => found is not null);

    /// <summary>The names that are read here but that nothing declares, each by its first part.</summary>
    public IEnumerable<(string Name, string Place)> Undeclared() => Reads
        .Where(read => !Heads(read.Key).Any(Keys.Contains))
        .Select(read => (Name: Heads(read.Key).Last(), Place: read.Value))
        .DistinctBy(read => read.Name, StringComparer.OrdinalIgnoreCase);

    // A key may hold dots, so each beginning of a path may be one. The longest comes first.
    private static IEnumerable<string> Heads(string path) => Enumerable.Range(1, path.Length).Reverse()
        .Where(end => end == path.Length || path[end] is '.' or '[')
        .Select(end => path[..end]);
}
