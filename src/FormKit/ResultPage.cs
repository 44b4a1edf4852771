namespace FormKit;

/// <summary>One page of a list.</summary>
/// <typeparam name="T">What is listed.</typeparam>
public sealed class ResultPage<T>
{
    /// <summary>Those on this page.</summary>
    public required IReadOnlyList<T> Items { get; init; }

    /// <summary>How many match, on all pages.</summary>
    public required long Total { get; init; }
}
