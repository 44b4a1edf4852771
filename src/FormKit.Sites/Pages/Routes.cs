using System.Text.RegularExpressions;

namespace FormKit.Sites;

/// <summary>
/// Finds a request's page: by its whole slug, then by a pattern, then by the longest slug that begins it.
/// </summary>
internal sealed class Routes
{
    private const int MaxPrefixSegments = 20;

    private readonly ILookup<string, Page> _bySlug;
    private readonly Page[] _patterns;

    public Routes(IReadOnlyList<SiteFile> files, bool exactSlugs)
    {
        Pages = [.. files.Select(file => new Page(file, exactSlugs))];
        _bySlug = Pages.Where(page => page.Pattern is null).ToLookup(page => page.Slug);

        // Of two patterns, the one whose first parameter comes later is the more specific.
        _patterns =
        [
            .. Pages.Where(page => page.Pattern is not null)
                .OrderByDescending(page => page.Slug.AsSpan().IndexOfAny(":*("))
                .ThenBy(page => page.Slug.Contains('*', StringComparison.Ordinal))
                .ThenBy(page => page.Slug.Count(':')),
        ];
    }

    /// <summary>The app's come first, and so win over a module's with the same slug.</summary>
    public IReadOnlyList<Page> Pages { get; }

    /// <summary>Finds the page, and adds what the path says to the parameters.</summary>
    public Page? Find(string method, string path, bool wantsJson, HashValue parameters)
    {
        string slug = path.Trim('/');
        string extension = Path.GetExtension(slug).TrimStart('.');
        if (AppFiles.IsFormat(extension) && Pick(_bySlug[slug], method, null, wantsJson) is null)
        {
            return Find(method, Path.ChangeExtension(slug, null), extension, wantsJson, parameters);
        }

        return Find(method, slug, null, wantsJson, parameters);
    }

    private static Page? Pick(IEnumerable<Page> pages, string method, string? format, bool wantsJson) => pages
        .Where(page => page.Method == method && (format is null || page.Format == format))
        .MinBy(page => page.Format != (wantsJson ? "json" : "html"));

    private Page? Find(string method, string slug, string? format, bool wantsJson, HashValue parameters)
    {
        string[] segments = slug.Split('/');
        Page? page = Choose(_bySlug[slug]) ?? (slug.Length == 0 ? Choose(_bySlug["home"]) : null)
            ?? Choose(_patterns.Where(one => one.Method == method && one.Pattern!.IsMatch(slug)));
        for (int count = Math.Min(segments.Length - 1, MaxPrefixSegments); page is null && count > 0; count--)
        {
            page =
                Choose(_bySlug[string.Join('/', segments[..count])].Where(one => segments.Length <= one.MaxSegments));
        }

        if (page is null)
        {
            return null;
        }

        // These come from the path alone, whatever the query says.
        (string Name, string? Value)[] parts =
        [
            ("slug", segments[0]), ("slug2", segments.ElementAtOrDefault(1)), ("slug3", segments.ElementAtOrDefault(2)),
            ("slugs", string.Join('/', segments.Skip(3))), ("format", page.Format),
        ];
        foreach ((string name, string? value) in parts)
        {
            parameters.Members.Remove(name);
            if (!string.IsNullOrEmpty(value))
            {
                parameters[name] = Values.Of(value);
            }
        }

        foreach (Group group in page.Pattern?.Match(slug).Groups.Values.Skip(1).Where(group => group.Success) ?? [])
        {
            parameters[group.Name] = Values.Of(group.Value);
        }

        return page;

        Page? Choose(IEnumerable<Page> pages) => Pick(pages, method, format, wantsJson);
    }
}
