namespace FormKit.Sites.Graph;

/// <summary>A file of a site, or one that another names but that is missing.</summary>
public sealed class GraphNode
{
    internal GraphNode(string path, string kind, string name, string? module, bool exists)
    {
        Path = path;
        Kind = kind;
        Name = name;
        Module = module;
        Exists = exists;
    }

    /// <summary>The path within the project, with forward slashes. For a missing file, where it would be.</summary>
    public string Path { get; }

    /// <summary>
    /// <c>page</c>, <c>layout</c>, <c>partial</c>, <c>graphql</c>, <c>form</c>, <c>policy</c>, <c>email</c>,
    /// <c>api_call</c>, <c>migration</c>, <c>asset</c> or <c>table</c>.
    /// </summary>
    public string Kind { get; }

    /// <summary>What other files call it.</summary>
    public string Name { get; }

    /// <summary>The module that it belongs to, also where the app overrides it. Null for the app's own.</summary>
    public string? Module { get; }

    /// <summary>False for a missing file.</summary>
    public bool Exists { get; }

    /// <summary>Whether it runs with no file naming it, as a page, a migration or a hook does.</summary>
    public bool IsEntryPoint { get; internal init; }

    /// <summary>The places where it names other files.</summary>
    public IReadOnlyList<GraphEdge> Dependencies => Outgoing;

    /// <summary>The places where other files name it.</summary>
    public IReadOnlyList<GraphEdge> References => Incoming;

    internal List<GraphEdge> Outgoing { get; } = [];

    internal List<GraphEdge> Incoming { get; } = [];
}
