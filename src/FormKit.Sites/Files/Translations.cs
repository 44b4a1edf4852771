using FormKit.Projects.Yaml;

namespace FormKit.Sites;

/// <summary>
/// The texts under <c>translations</c>, by language and dotted key. A module's keys begin with its name.
/// </summary>
internal sealed class Translations
{
    public const string DefaultLanguage = "en";

    private const int MaxTexts = 1_000_000;

    private readonly Hash _languages = [];
    private int _count;

    public Translations(IEnumerable<AppFile> files)
    {
        foreach (AppFile file in files)
        {
            if (file.ReadText() is not { } text || !YamlTree.TryRead(text, file.File.Problems, out object? root))
            {
                continue;
            }

            foreach ((string language, object? texts) in root as Dictionary<string, object?> ?? [])
            {
                Merge(_languages, language, (texts as Dictionary<string, object?> ?? [])
                    .DistinctBy(one => file.Qualify(one.Key))
                        .ToDictionary(one => file.Qualify(one.Key), one => one.Value));
            }

            if (_count > MaxTexts)
            {
                file.File.Problems.Error("", $"The translations have more than {MaxTexts} texts.");
            }
        }
    }

    public bool Has(string language) => _languages.ContainsKey(language);

    /// <summary>
    /// A text, or the hash of those below the key. It falls back from pt-BR to pt, and then to English.
    /// </summary>
    public object? Find(string language, string key, bool fallsBack = true) =>
        (fallsBack ? [language, language.Split('-')[0], DefaultLanguage] : new[] { language })
        .Select(one => key.Split('.').Aggregate(_languages.Value(one), (node, part) => (node as Hash).Value(part)))
        .FirstOrDefault(found => found is not null);

    // The first file to give a text wins, and the app's come first.
    private void Merge(Hash into, string key, object? value)
    {
        if (++_count > MaxTexts)
        {
            return;
        }

        into.TryAdd(key, value switch
        {
            Dictionary<string, object?> => new Hash(),
            List<object?> list => list.Select(item => item as string).ToList<object?>(),
            _ => value,
        });
        if (value is Dictionary<string, object?> nested && into[key] is Hash existing)
        {
            nested.ToList().ForEach(one => Merge(existing, one.Key, one.Value));
        }
    }
}
