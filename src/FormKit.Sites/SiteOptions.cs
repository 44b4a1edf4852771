namespace FormKit.Sites;

/// <summary>A site's environment and limits.</summary>
public sealed class SiteOptions
{
    /// <summary>
    /// Liquid's <c>context.environment</c>. The default is <c>production</c>; modules show more in others.
    /// </summary>
    public string Environment { get; set; } = "production";

    /// <summary>The time limit of one request's Liquid, with its queries. The default is 20 seconds.</summary>
    public TimeSpan RenderTimeout { get; set; } = TimeSpan.FromSeconds(20);

    /// <summary>How deeply partials and functions may call each other. The default is 100.</summary>
    public int MaxDepth { get; set; } = 100;

    /// <summary>The size limit of a request's body. The default is 4 MB.</summary>
    public long MaxRequestBytes { get; set; } = 4 * 1024 * 1024;

    /// <summary>The memory for cached pages and fragments. The default is 64 MB.</summary>
    public long MaxCacheBytes { get; set; } = 64 * 1024 * 1024;

    internal IEnumerable<string> FindProblems()
    {
        if (RenderTimeout <= TimeSpan.Zero || RenderTimeout > TimeSpan.FromHours(1))
        {
            yield return "Set RenderTimeout above zero, and to at most an hour.";
        }

        if (MaxDepth < 1 || MaxRequestBytes < 1 || MaxCacheBytes < 0)
        {
            yield return "Set MaxDepth and MaxRequestBytes to 1 or more, and MaxCacheBytes to 0 or more.";
        }
    }
}
