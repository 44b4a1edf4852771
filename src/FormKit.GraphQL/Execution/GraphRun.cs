namespace FormKit.GraphQL;

/// <summary>What the fields of one execution share.</summary>
internal sealed class GraphRun(GraphQLOptions options, CancellationTokenSource stop)
{
    public const string Key = "run";

    private long _cost;

    public GraphQLOptions Options => options;

    public RecordId? UserId { get; set; }

    /// <summary>What the caller lets its own extensions reach, such as a visitor's session.</summary>
    public object? State { get; init; }

    /// <inheritdoc cref="PreparedDocument.IsLoose"/>
    public bool IsLoose { get; init; }

    /// <summary>The texts in the response that are FormKit's own HTML, which a page shows unescaped.</summary>
    public HashSet<object>? Markup { get; private set; }

    public bool IsOverspent => _cost > options.MaxCost;

    public string AsMarkup(string html)
    {
        (Markup ??= new(ReferenceEqualityComparer.Instance)).Add(html);
        return html;
    }

    /// <summary>Counts fields resolved and records read, and ends the execution once they pass the limit.</summary>
    public void Spend(long cost)
    {
        _cost += cost;
        if (IsOverspent)
        {
            stop.Cancel();
            stop.Token.ThrowIfCancellationRequested();
        }
    }
}
