using FormKit.Projects;
using FormKit.Projects.Tables;
using FormKit.Text;

namespace FormKit.Sites;

/// <summary>Notes the settings, front matter and folders of an app that FormKit does not act on.</summary>
internal static class Unsupported
{
    private const string NoEffect = "This key has no effect.";

    private static readonly string[] ReadSettings =
    [
        "slug_exact_match", "theme_search_paths", "websockets_require_csrf_token",
        "websockets_require_subscribed_partial",
        "default_layout", "redirect_trailing_slash", "graphql_argument_type_mismatch_mode",
        Authorization.NoReturnSetting, Tolerance.Setting,
    ];

    // These steer deployment or speed, so an app behaves the same without them.
    private static readonly string[] HarmlessSettings =
    [
        "modules_that_allow_delete_on_deploy", "sync_assets", "sync_translations", "translation_keys_to_ignore",
        "skip_elasticsearch", "high_performance_sql_filtering", "liquid_check_mode",
    ];

    // FormKit always behaves as if each had this value.
    private static readonly Dictionary<string, string> FixedSettings = new()
    {
        ["escape_output_instead_of_sanitize"] = "true",
        ["safe_translate"] = "true",
        ["html_format_exact_match"] = "true",
        ["liquid_add_old_variables"] = "false",
        ["string_interpolation"] = "false",
        ["validations_for_graph_queries"] = "false",
        ["require_table_for_record_delete_mutation"] = "false",
        ["cookies_same_site"] = "Lax",
    };

    private static readonly Dictionary<AppFileKind, string[]> FrontMatter = new()
    {
        [AppFileKind.Page] =
        [
            "slug", "method", "format", "layout", "layout_name", "authorization_policies", "dynamic_cache",
            "max_deep_level", "metadata", "response_headers", "redirect_to", "redirect_code", "converter",
        ],
        [AppFileKind.Layout] = ["metadata"],
        [AppFileKind.Partial] = ["metadata", "converter"],
        [AppFileKind.Policy] = ["name", "metadata", "redirect_to", "flash_alert", "http_status"],
        [AppFileKind.ApiCall] =
        [
            "name", "metadata", "to", "format", "request_type", "headers", "request_headers", "callback", "enabled",
            "trigger_condition",
        ],
        [AppFileKind.Form] =
        [
            "name", "metadata", "resource", "resource_owner", "fields", "authorization_policies", "default_payload",
            "callback_actions", "async_callback_actions", "email_notifications", "api_call_notifications",
            "redirect_to", "return_to", "flash_notice", "flash_alert", "spam_protection",
        ],
    };

    // platformOS has these only with liquid_add_old_variables.
    private static readonly string[] OldGlobals = ["current_user", "page", "platform_context", "forms"];

    public static void Note(Site site)
    {
        NoteSettings(site);
        NoteFolders(site.Reader);
        NoteReturns(site);
        NoteSlugs(site);
        foreach (SiteFile file in site.Files)
        {
            NoteFrontMatter(file);
            NoteOldGlobals(file);
        }
    }

    private static void NoteSettings(Site site)
    {
        foreach ((string key, object? value) in
            site.Config.ExceptBy([.. ReadSettings, .. HarmlessSettings], one => one.Key))
        {
            string? problem = FixedSettings.GetValueOrDefault(key) switch
            {
                _ when key == "maintenance" => Values.Of(value).At("enabled").IsTruthy()
                    ? "FormKit has no maintenance page, so the site is open to everyone."
                    : null,
                null => NoEffect + Spelling.Hint(key, [.. ReadSettings, .. FixedSettings.Keys]),
                var always when always.Equals(Plain.ToText(value), StringComparison.OrdinalIgnoreCase) => null,
                var always => $"FormKit always behaves as if this were {always}.",
            };
            if (problem is not null)
            {
                site.Reader.Find("app/config.yml")!.Problems.Warn(key, problem);
            }
        }
    }

    // platformOS adds the parameter by default, which matters only to an app that reads it.
    private static void NoteReturns(Site site)
    {
        if (site.Config.ContainsKey(Authorization.NoReturnSetting)
            || !site.Files.Any(file => file.Source.Text.Contains("params.return_to", StringComparison.Ordinal)))
        {
            return;
        }

        foreach (SiteFile policy in site.Files.Where(file => file.File.Kind == AppFileKind.Policy
            && file.Front.Text("redirect_to")?.Contains("return_to=", StringComparison.Ordinal) == false))
        {
            policy.Problems.Warn(
                "redirect_to",
                $"FormKit adds return_to only if config.yml has '{Authorization.NoReturnSetting}: false'.");
        }
    }

    // A folder without config.yml may never have been platformOS's, and FormKit's own default is documented.
    private static void NoteSlugs(Site site)
    {
        if (!site.Config.ContainsKey("slug_exact_match")
            && site.Routes.Pages.FirstOrDefault(TakesLongerAddresses) is { } page)
        {
            site.Reader.Find("app/config.yml")?.Problems.Warn(
                "slug_exact_match",
                $"This is false unless you set it, so the page '{page.Slug}' also answers /{page.Slug}/anything. "
                + "platformOS's default is true. Set it to the one that the app expects.");
        }

        static bool TakesLongerAddresses(Page page) => page is { Pattern: null, Slug.Length: > 0 }
            && !page.File.Front.ContainsKey("max_deep_level")
            && page.Slug.Count('/') + 1 < page.MaxSegments;
    }

    // Only a page has no caller that could pass the variable.
    private static void NoteOldGlobals(SiteFile file)
    {
        foreach (string name in file.File.Kind == AppFileKind.Page ? OldGlobals.Except(file.Source.Names) : [])
        {
            if (file.Source.Reads.TryGetValue(name, out int offset))
            {
                file.Problems.Warn(
                    file.Source.Place(offset),
                    $"'{name}' is empty, because the page never sets it and it is no global. Set it, or read 'context'.");
            }
        }
    }

    private static void NoteFrontMatter(SiteFile file)
    {
        if (!FrontMatter.TryGetValue(file.File.Kind, out string[]? known))
        {
            return;
        }

        foreach (string key in file.Front.Keys.Except(known))
        {
            string hint =
                key == "authorization_policy" ? " Did you mean 'authorization_policies'?" : Spelling.Hint(key, known);
            file.Problems.Warn(key, NoEffect + hint);
        }

        if (file.Front.Child("spam_protection")?.Values.OfType<Hash>()
            .Any(one => one.ContainsKey("minimum_score")) == true)
        {
            file.Problems.Warn(
                "spam_protection", "The host's human check passes or fails, so 'minimum_score' has no effect.");
        }

        if (file.Front.Text("converter") is not (null or "" or "markdown"))
        {
            file.Problems.Warn("converter", "The only converter is markdown.");
        }

        if (file.File.Kind == AppFileKind.Page
            && (file.Front.Text("format") ?? Path.GetExtension(file.Name).TrimStart('.'))
            is [_, ..] format && !AppFiles.IsFormat(format) && (format == "pdf" || file.Front.ContainsKey("format")))
        {
            file.Problems.Warn("format", $"FormKit does not make {format} pages, and sends the text as it is.");
        }
    }

    // A problem belongs to a file, so a folder's is noted on its first.
    private static void NoteFolders(ProjectReader reader)
    {
        string[] read = [.. AppFiles.FolderNames, .. TablesPart.Folders, "modules"];
        IEnumerable<string> roots =
            from parent in (string[])["modules", "app/modules"]
            from module in reader.Folders(parent)
            from half in (string[])["public", "private"]
            select $"{parent}/{module}/{half}";
        foreach (string folder in roots.Prepend("app").SelectMany(root => Unread(root, ""))
            .Append("marketplace_builder"))
        {
            reader.Files(folder, ".liquid", ".graphql", ".yml", ".yaml", ".json").FirstOrDefault()?.Problems.Warn(
                "", $"FormKit reads nothing in the folder {folder}.{Spelling.Hint(folder.Split('/')[^1], read)}");
        }

        IEnumerable<string> Unread(string root, string within) => reader.Folders($"{root}/{within}".TrimEnd('/'))
            .Select(name => within + name)
            .Except(read)
            .SelectMany(path => read.Any(one => one.StartsWith($"{path}/", StringComparison.Ordinal))
                ? Unread(root, $"{path}/")
                : [$"{root}/{path}"]);
    }
}
