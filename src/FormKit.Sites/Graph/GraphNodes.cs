namespace FormKit.Sites.Graph;

/// <summary>Describes files as nodes.</summary>
internal static class GraphNodes
{
    public static GraphNode Of(AppFile file) =>
        new(file.File.Path, NameOf(file.Kind), file.Name, file.Module, exists: true) { IsEntryPoint = IsEntry(file) };

    public static GraphNode Missing(AppFileKind kind, string name)
    {
        name = name.TrimStart('/');
        string? module = ModuleOf(name);
        string local = module is null ? name : name.Split('/', 3)[2];
        string path = kind switch
        {
            AppFileKind.Layout => $"views/layouts/{local}.liquid",
            AppFileKind.GraphQL => $"graphql/{local}.graphql",
            AppFileKind.Form => $"forms/{local}.liquid",
            AppFileKind.Policy => $"authorization_policies/{local}.liquid",
            AppFileKind.Email => $"emails/{local}.liquid",
            AppFileKind.ApiCall => $"api_calls/{local}.liquid",
            AppFileKind.Asset => $"assets/{local}",
            _ => $"views/partials/{local}.liquid",
        };
        string parent = module is null ? "app" : $"modules/{module}/public";
        return new GraphNode($"{parent}/{path}", NameOf(kind), name, module, exists: false);
    }

    public static string? ModuleOf(string name) => name.Split('/', 3) is ["modules", var module, _] ? module : null;

    private static string NameOf(AppFileKind kind) =>
        kind == AppFileKind.ApiCall ? "api_call" : kind.ToString().ToLowerInvariant();

    // Channels, hooks, events, consumers and tests are found by where they lie or what they are called.
    private static bool IsEntry(AppFile file)
    {
        string[] path = file.LocalName.Split('/');
        return file.Kind is AppFileKind.Page or AppFileKind.Migration
            || (file.Kind == AppFileKind.Partial
                && (path is ["channels", _, "subscribed" or "receive"]
                    || path is ["consumers" or "events", _, ..] or ["lib", "consumers" or "events", _, ..]
                    || path[^1].StartsWith("hook_", StringComparison.Ordinal)
                    || path[^1].EndsWith("_test", StringComparison.Ordinal)));
    }
}
