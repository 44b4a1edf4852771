using Markdig;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace FormKit.Sites;

/// <summary>Markdown that may come from a visitor: its HTML stays text, and its links cannot run a script.</summary>
internal static class SafeMarkdown
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UsePipeTables().DisableHtml()
        .Build();

    private static readonly MarkdownPipeline WithHtml = new MarkdownPipelineBuilder().Build();

    /// <param name="text">The Markdown.</param>
    /// <param name="isPage">Whether it is a page's output, whose HTML is the author's and whose values are escaped.</param>
    public static string ToHtml(string text, bool isPage = false)
    {
        try
        {
            return ToHtml(text, isPage ? WithHtml : Pipeline);
        }
        catch (ArgumentException)
        {
            // It nests too deeply. A stored comment like that must not take its page down.
            return $"<p>{(isPage ? text : Sink.EscapeHtml(text))}</p>";
        }
    }

    private static string ToHtml(string text, MarkdownPipeline pipeline)
    {
        MarkdownDocument document = Markdown.Parse(text, pipeline);
        foreach (LinkInline link in document.Descendants<LinkInline>().Where(link => !IsSafe(link.Url)))
        {
            link.Url = "";
        }

        foreach (AutolinkInline link in document.Descendants<AutolinkInline>().Where(link => !IsSafe(link.Url)))
        {
            link.Url = "";
        }

        return document.ToHtml(pipeline);
    }

    private static bool IsSafe(string? url) => url?.Split('/', '?', '#')[0].Split(':') is not [var scheme, _, ..]
        || scheme.ToUpperInvariant() is "HTTP" or "HTTPS" or "MAILTO" or "TEL";
}
