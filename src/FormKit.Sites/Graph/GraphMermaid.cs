namespace FormKit.Sites.Graph;

/// <summary>Writes a graph as a Mermaid flowchart, with one arrow for each pair of files and kind.</summary>
internal static class GraphMermaid
{
    public static string Write(SiteGraph graph)
    {
        HashSet<GraphNode> unused = [.. graph.Unused];
        List<GraphEdge> edges =
        [
            .. graph.Edges.Where(edge => !IsIdle(edge.Source))
                .DistinctBy(edge => (edge.Source, edge.Target, edge.Kind)),
        ];
        HashSet<GraphNode> targets = [.. edges.Select(edge => edge.Target)];
        Dictionary<GraphNode, string> ids = graph.Nodes
            .Where(node => targets.Contains(node) || (node.Exists && !IsIdle(node)))
            .Index().ToDictionary(one => one.Item, one => $"n{one.Index}");
        return string.Join('\n',
        [
            "flowchart LR",
            .. ids.Select(one => $"  {one.Value}[\"{Escape(one.Key.Path)}\"]{StyleOf(one.Key)}"),
            .. edges.Select(edge =>
                $"  {ids[edge.Source]} {(edge.IsDirect ? "-->" : "-.->")}|{edge.Kind}| {ids[edge.Target]}"),
            "  classDef missing stroke:#c00,stroke-width:3px",
            "  classDef unused stroke-dasharray:5 5,opacity:0.6",
        ]);

        bool IsIdle(GraphNode node) => node.Module is not null && unused.Contains(node);

        string StyleOf(GraphNode node) => node switch
        {
            { Exists: false } => ":::missing",
            _ when unused.Contains(node) => ":::unused",
            _ => "",
        };
    }

    // A label may hold HTML and Markdown, so every sign but a path's own becomes an entity.
    private static string Escape(string text) => string.Concat(text.Select(c =>
        char.IsAsciiLetterOrDigit(c) || c > '\u00a0' || c is '/' or '.' or '_' or '-' or ' ' ? $"{c}" : $"#{(int)c};"));
}
