using System.Reflection;
using System.Text.Json.Nodes;
using FormKit.Projects.Templating;

namespace FormKit.Projects.Scaffolding;

/// <summary>
/// The embedded files of <c>Scaffolds</c>, a folder a set. In a path, <c>__key__</c> stands for a value, and
/// <c>dot-</c> for a dot, which would hide the template itself.
/// </summary>
internal static class Templates
{
    private static readonly Assembly Home = typeof(Templates).Assembly;

    public static IEnumerable<(string Path, string Text)> Fill(JsonObject values, params string[] sets) =>
        from resource in Home.GetManifestResourceNames()
        let parts = resource.Replace('\\', '/').Split('/', 2)
        where sets.Contains(parts[0])
        select (PathOf(parts[1], values), new Mustache(Read(resource), values).Text);

    private static string PathOf(string template, JsonObject values) => string.Concat(
        template.Replace("dot-", ".", StringComparison.Ordinal).Split("__")
            .Select((part, position) => position % 2 == 0 ? part : $"{values[part]}"));

    private static string Read(string resource)
    {
        using var reader = new StreamReader(Home.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }
}
