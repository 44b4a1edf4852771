using System.Text.Json.Nodes;
using FormKit.Json;

namespace FormKit.Sites.Graph;

/// <summary>Writes a graph in the shape of platformOS's, with what is missing and unused beside it.</summary>
internal static class GraphJson
{
    public static string Write(SiteGraph graph)
    {
        // A drive's colon stays as it is.
        string root = $"file:///{Escape(graph.Root.Replace('\\', '/').Trim('/'))}"
            .Replace("%3A", ":", StringComparison.Ordinal);
        var json = new JsonObject
        {
            ["rootUri"] = root,
            ["nodes"] = new JsonArray([.. graph.Nodes.Select(Node)]),
            ["edges"] = new JsonArray([.. graph.Edges.Select(Edge)]),
            ["entryPoints"] = Uris(graph.Nodes.Where(node => node.IsEntryPoint)),
            ["missing"] = Uris(graph.Missing),
            ["unused"] = Uris(graph.Unused),
            ["unreadable"] = new JsonArray([.. graph.Unreadable.Select(path => (JsonNode)UriOf(path))]),
        };
        return JsonOutput.ToText(writer => json.WriteTo(writer), indented: true);

        string UriOf(string path) => $"{root}/{Escape(path)}";

        JsonArray Uris(IEnumerable<GraphNode> nodes) =>
            new([.. nodes.Select(node => UriOf(node.Path)).Distinct().Order(StringComparer.Ordinal)]);

        JsonObject Node(GraphNode node) => new()
        {
            ["uri"] = UriOf(node.Path),
            ["type"] = node.Kind is "graphql" or "asset" or GraphBuilder.Table ? node.Kind : "liquid",
            ["kind"] = node.Kind,
            ["name"] = node.Name,
            ["module"] = node.Module,
            ["exists"] = node.Exists,
            ["dependencies"] = Uris(node.Dependencies.Select(edge => edge.Target)),
            ["references"] = Uris(node.References.Select(edge => edge.Source)),
        };

        JsonObject Edge(GraphEdge edge)
        {
            var source = new JsonObject { ["uri"] = UriOf(edge.Source.Path) };
            if (edge.Range is { } range)
            {
                source["range"] = new JsonArray(range.Start.Value, range.End.Value);
                source["line"] = edge.Line;
                source["column"] = edge.Column;
            }

            return new JsonObject
            {
                ["source"] = source,
                ["target"] = new JsonObject { ["uri"] = UriOf(edge.Target.Path) },
                ["type"] = edge.IsDirect ? "direct" : "indirect",
                ["kind"] = edge.Kind,
            };
        }
    }

    public static string Escape(string path) => string.Join('/', path.Split('/').Select(Uri.EscapeDataString));
}
