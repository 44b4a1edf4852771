using FormKit.Tenants;

namespace FormKit.Sites;

/// <summary>The root fields that describe the site, and list its pages, partials and forms.</summary>
internal sealed class FileFields(Site site, TenantContext tenants) : GraphQLExtension
{
    private const long DefaultRedirectCode = 302;

    private static readonly string[] Settings =
    [
        "resource", "fields", "redirect_to", "flash_notice", "flash_alert", "default_payload", "callback_actions",
        "async_callback_actions",
    ];

    // A site never changes, and a layout may list its pages on every request.
    private readonly Lazy<Hash[]> _pages = new(() => [.. site.Routes.Pages.Select(page => Describe(site, page))]);
    private readonly Lazy<Hash[]> _partials = new(() => Describe(site, AppFileKind.Partial));
    private readonly Lazy<Hash[]> _forms = new(() => Describe(site, AppFileKind.Form));
    private readonly Lazy<Hash> _instance = new(() => Describe(site));

    public override string Schema => SchemaFactory.Embedded(GetType(), "files");

    public override ValueTask<object?> ResolveAsync(GraphQLFieldCall field, CancellationToken cancellationToken)
    {
        SiteFields.RequireHost(tenants, field);
        return new(field.Name switch
        {
            "admin_liquid_partials" => MemoryFilter.Page(field, _partials.Value, file => new FileNode(file)),
            "admin_current_instance" or "instance" => _instance.Value,
            "admin_forms" => MemoryFilter.Page(field, _forms.Value, file => new FileNode(file)),
            _ => MemoryFilter.Page(field, Pages(field.Input), file => new FileNode(file)),
        });
    }

    private static Hash Describe(Site site)
    {
        var folder = new DirectoryInfo(site.Reader.Root);
        Hash[] files = [.. site.Files.Select(file => Describe(site, file))];
        return Plain.ToHash(
            ("id", QueryTranslator.IdOf(folder.Name)),
            ("name", folder.Name),
            ("created_at", files.Min(file => file["created_at"]) ?? ToMilliseconds(folder.CreationTimeUtc)),
            ("updated_at", files.Max(file => file["updated_at"]) ?? ToMilliseconds(folder.LastWriteTimeUtc)),
            ("feature_flags", site.Config));
    }

    // Hooks run in this order, so the app's comes last and has the last word.
    private static Hash[] Describe(Site site, AppFileKind kind) =>
    [
        .. site.Files.Where(file => file.File.Kind == kind).OrderBy(file => file.File.Module is null)
            .Select(file => Describe(site, file)),
    ];

    private static Hash Describe(Site site, SiteFile file)
    {
        var stored = new FileInfo(Path.Combine(site.Reader.Root, file.Source.Path));
        DateTimeOffset updated = ToMilliseconds(stored.LastWriteTimeUtc);
        DateTimeOffset created = ToMilliseconds(stored.CreationTimeUtc);
        return Plain.ToHash(
        [
            ("id", QueryTranslator.IdOf(file.Source.Path)),
            ("path", file.Name),
            ("name", file.File.Qualify(file.Front.Text("name") ?? file.File.LocalName)),
            ("physical_file_path", file.Source.Path),
            ("body", file.Source.Text),
            ("content", file.Content),
            ("liquid_body", file.Content),
            ("format", file.File.Format ?? "html"),
            ("metadata", file.Front.Child("metadata") ?? []),
            ("authorization_policies", Plain.From(file.Front.Texts("authorization_policies") ?? [])),
            ("manually_managed", false),
            ("created_at", created < updated ? created : updated),
            ("updated_at", updated),
            ("content_updated_at", updated),
            .. Settings.Select(key => (key, file.Front.Value(key))),
        ]);
    }

    private static Hash Describe(Site site, Page page)
    {
        Hash front = page.File.Front;
        Hash shown = page.Describe();
        return new(Describe(site, page.File))
        {
            ["slug"] = shown["slug"],
            ["layout"] = shown["layout"],
            ["layout_name"] = shown["layout"],
            ["format"] = page.Format,
            ["request_method"] = page.Method.ToLowerInvariant(),
            ["handler"] = front.Text("converter") == "markdown" ? "markdown" : "liquid",
            ["searchable"] = front.IsTrue("searchable"),
            ["max_deep_level"] = page.MaxSegments,
            ["redirect_code"] = front.Value("redirect_code") as long?
                ?? (front.ContainsKey("redirect_to") ? DefaultRedirectCode : null),
            ["response_headers"] = Plain.ParseIfJson(front.Value("response_headers")) as Hash,
            ["dynamic_cache_key"] = page.Caching.Text("key"),
            ["dynamic_cache_expire"] = page.Caching.Value("expire") as long?,
            ["dynamic_cache_layout"] = page.Caching.IsTrue("layout"),
        };
    }

    // A filter must find a file by the time that it was shown with.
    private static DateTimeOffset ToMilliseconds(DateTimeOffset time) =>
        DateTimeOffset.FromUnixTimeMilliseconds(time.ToUnixTimeMilliseconds());

    private IEnumerable<Hash> Pages(Hash arguments)
    {
        Hash older = Plain.ToHash(
            ("exclude", arguments.Value("exclude")),
            ("has_key", arguments.Value("has_key")),
            ("contains", arguments.Value("metadata")),
            ("attribute", Plain.ToHash(("key", arguments.Value("name")), ("value", arguments.Value("value")))));
        return _pages.Value.Where(page => MemoryFilter.MatchesJson(older, page.Child("metadata")!));
    }

    private sealed class FileNode(Hash file) : GraphNode
    {
        public override ValueTask<object?> ResolveAsync(GraphQLFieldCall field) => new(field.Name switch
        {
            "html_content" when file["handler"] is "markdown" => SiteMarkdown.OfFile(file.Text("content")!),
            "html_content" => file["content"],
            "authorization_policies" => file.Texts(field.Name)!.Select(name => Plain.ToHash(("name", name))).ToList(),
            _ => file.Value(field.Name),
        });
    }
}
