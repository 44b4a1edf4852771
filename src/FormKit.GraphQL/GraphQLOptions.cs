namespace FormKit.GraphQL;

/// <summary>The bounds on one GraphQL call.</summary>
public sealed class GraphQLOptions
{
    internal const int LargestPage = 10_000;

    /// <summary>The most characters in a document. The default is 100,000.</summary>
    public int MaxLength { get; set; } = 100_000;

    /// <summary>How deeply fields may nest. The default, 16, admits the usual introspection query.</summary>
    public int MaxDepth { get; set; } = 16;

    /// <summary>The most fields in a document, with its fragments spread. The default is 2,000.</summary>
    public int MaxFields { get; set; } = 2_000;

    /// <summary>The largest <c>per_page</c>. The default, 10,000, is also the most allowed.</summary>
    public int MaxPageSize { get; set; } = LargestPage;

    /// <summary>The most fields resolved and records read in one call, together. The default is 500,000.</summary>
    public int MaxCost { get; set; } = 500_000;

    internal TypeMismatchMode TypeMismatch { get; set; }

    internal IEnumerable<string> FindProblems()
    {
        if (Math.Min(Math.Min(MaxLength, MaxDepth), Math.Min(MaxFields, MaxCost)) < 1 || MaxDepth > 40)
        {
            yield return "Set MaxLength, MaxFields and MaxCost to 1 or more, and MaxDepth from 1 to 40.";
        }

        if (MaxPageSize is < 1 or > LargestPage)
        {
            yield return $"Set MaxPageSize from 1 to {LargestPage}.";
        }
    }
}
