namespace FormKit.Projects.App;

/// <summary>
/// Finds the files of an app and its modules. A file under <c>app/modules</c> replaces the module's own.
/// </summary>
internal static class AppFiles
{
    private static readonly string[] Liquid = [".liquid"];

    private static readonly string[] Formats =
        ["html", "json", "xml", "csv", "txt", "text", "js", "css", "rss", "svg", "ics"];

    // Each kind has today's folder, and some also that of older apps.
    private static readonly (AppFileKind Kind, string[] Folders, string[] Extensions)[] Places =
    [
        (AppFileKind.Page, ["views/pages"], Liquid),
        (AppFileKind.Layout, ["views/layouts"], Liquid),
        (AppFileKind.Partial, ["lib", "views/partials"], [.. Liquid, ".svg", ".css", ".js", ".html"]),
        (AppFileKind.GraphQL, ["graphql", "graph_queries", "graphqls"], [".graphql"]),
        (AppFileKind.Form, ["forms", "form_configurations"], Liquid),
        (AppFileKind.Policy, ["authorization_policies"], Liquid),
        (AppFileKind.Email, ["emails", "notifications/email_notifications"], Liquid),
        (AppFileKind.ApiCall, ["api_calls", "notifications/api_call_notifications"], Liquid),
        (AppFileKind.Migration, ["migrations"], Liquid),
        (AppFileKind.Translation, ["translations"], [".yml", ".yaml"]),
        (AppFileKind.Asset, ["assets"], []),
    ];

    public static IEnumerable<string> FolderNames => Places.SelectMany(place => place.Folders);

    public static bool IsFormat(string extension) => Formats.Contains(extension);

    /// <summary>The app's own files come first, and then each module's.</summary>
    public static List<AppFile> Find(ProjectReader reader)
    {
        List<AppFile> files = [.. Under(reader, null, "app")];
        foreach (string module in reader.Folders("modules").Union(reader.Folders("app/modules")))
        {
            string[] parents =
            [
                $"app/modules/{module}/public", $"app/modules/{module}/private",
                $"modules/{module}/public", $"modules/{module}/private",
            ];
            files.AddRange(parents.SelectMany(parent => Under(reader, module, parent))
                .DistinctBy(file => (file.Kind, file.LocalName, file.Format ?? "html")));
        }

        return files;
    }

    private static IEnumerable<AppFile> Under(ProjectReader reader, string? module, string parent) =>
        from place in Places
        from folder in place.Folders
        from file in reader.Files($"{parent}/{folder}", place.Extensions)
        select Describe(place.Kind, module, file.Path[$"{parent}/{folder}/".Length..].Normalize(), file);

    private static AppFile Describe(AppFileKind kind, string? module, string path, ProjectFile file)
    {
        if (kind == AppFileKind.Asset)
        {
            return new AppFile(kind, module, path, null, file);
        }

        string name = IsFormat(Path.GetExtension(path).TrimStart('.')) ? path : Path.ChangeExtension(path, null);
        string format = Path.GetExtension(name).TrimStart('.');
        return IsFormat(format)
            ? new AppFile(kind, module, Path.ChangeExtension(name, null), format, file)
            : new AppFile(kind, module, name, null, file);
    }
}
