namespace FormKit.Sites.Graph;

/// <summary>One place where a file depends on another.</summary>
public sealed class GraphEdge
{
    internal GraphEdge(GraphNode source, GraphNode target, string kind) =>
        (Source, Target, Kind) = (source, target, kind);

    /// <summary>The file that depends.</summary>
    public GraphNode Source { get; }

    /// <summary>The file that it depends on.</summary>
    public GraphNode Target { get; }

    /// <summary>The tag, filter or key that names the target, such as <c>render</c>; or <c>mention</c>.</summary>
    public string Kind { get; }

    /// <summary>False where text only spells the target's name, or a theme may lead to it.</summary>
    public bool IsDirect { get; internal init; }

    /// <summary>Where the name stands in the source, in UTF-16 characters. Null for a page's default layout.</summary>
    public Range? Range { get; internal init; }

    /// <summary>The line on which the name begins, counted from 1.</summary>
    public int? Line { get; internal init; }

    /// <summary>The column at which the name begins, counted from 1.</summary>
    public int? Column { get; internal init; }
}
