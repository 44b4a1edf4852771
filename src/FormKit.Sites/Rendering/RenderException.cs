namespace FormKit.Sites;

/// <summary>A site's file failed. The message begins with its place, and is for the log only.</summary>
internal sealed class RenderException(string place, string reason, Exception? cause = null)
    : Exception(null, cause)
{
    public override string Message => $"{place}: {reason}";

    public string Reason => reason;

    /// <summary>The same failure without its stack trace, which every await that it passes copies whole.</summary>
    public RenderException Afresh() => new(place, reason, InnerException);
}
