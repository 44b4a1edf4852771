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

    public bool IsOverspent => _cost > options.MaxCost;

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
