using System.Text.RegularExpressions;

namespace FormKit.Sites;

/// <summary>A page, and the requests that it answers.</summary>
internal sealed partial class Page
{
    public Page(SiteFile file, bool exactSlugs)
    {
        const long DefaultDepth = 3;
        File = file;
        Slug = (file.Front.Text("slug") ?? Index().Replace(file.File.LocalName, "")).Trim('/');
        Method = (file.Front.Text("method") ?? "get").ToUpperInvariant();
        Format = file.Front.Text("format") ?? file.File.Format ?? "html";

        // Real apps put an id after a slug that is as long as the default depth, and read it from params.slugs.
        long depth = Math.Max(DefaultDepth, Slug.Split('/').Length + 1);
        MaxSegments = file.Front.Value("max_deep_level") as long? ?? (exactSlugs ? 0 : depth);
        Policies = file.Front.Texts("authorization_policies") ?? [];
        Caching = file.Front.Child("dynamic_cache");
        try
        {
            Pattern = Slug.AsSpan().ContainsAny(":*(")
                ? new Regex(
                    $@"^{Part().Replace(Slug, Translate)}\z", RegexOptions.ExplicitCapture, TimeSpan.FromSeconds(1))
                : null;
        }
        catch (RegexParseException)
        {
            file.Problems.Error("slug", "The slug's brackets do not match, or a parameter's name begins with a digit.");
        }
    }

    public SiteFile File { get; }

    public string Slug { get; }

    public string Method { get; }

    public string Format { get; }

    /// <summary>How long a path may be that only begins with the slug.</summary>
    public long MaxSegments { get; }

    public string[] Policies { get; }

    public Hash? Caching { get; }

    /// <summary>Null for a slug without parameters.</summary>
    public Regex? Pattern { get; }

    public Escaping Escaping => Format switch
    {
        "json" => Escaping.Json,
        "txt" or "text" or "csv" or "ics" => Escaping.None,
        _ => Escaping.Html,
    };

    public string ContentType => Format switch
    {
        "html" => "text/html; charset=utf-8",
        "json" => "application/json; charset=utf-8",
        "xml" => "application/xml; charset=utf-8",
        "rss" => "application/rss+xml; charset=utf-8",
        "svg" => "image/svg+xml; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "css" or "csv" => $"text/{Format}; charset=utf-8",
        "ics" => "text/calendar; charset=utf-8",
        _ => "text/plain; charset=utf-8",
    };

    /// <summary>Liquid's <c>context.page</c>.</summary>
    public Hash Describe() => Plain.ToHash(
        ("id", QueryTranslator.IdOf(File.Source.Path)),
        ("slug", Slug.Length == 0 ? "/" : Slug),
        ("layout", File.Front.Text("layout", "layout_name") ?? "application"),
        ("metadata", File.Front.Child("metadata") ?? []));

    [GeneratedRegex("(^|/)index$")]
    private static partial Regex Index();

    [GeneratedRegex(@"[:*]\w+|.")]
    private static partial Regex Part();

    private static string Translate(Match part) => part.Value switch
    {
        "(" => "(",
        ")" => ")?",
        [':', _, ..] => $"(?<{part.Value[1..]}>[^/]+)",
        ['*', _, ..] => $"(?<{part.Value[1..]}>.+)",
        var sign => Regex.Escape(sign),
    };
}
