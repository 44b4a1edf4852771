namespace FormKit.Sites;

/// <summary>A site's file failed. The message begins with its place, and is for the log only.</summary>
internal sealed class RenderException(string place, string reason, Exception? cause = null)
    : Exception($"{place}: {reason}", cause)
{
    public string Reason => reason;
}
