using Markdig;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace FormKit.Sites;

/// <summary>Markdown that may come from a visitor: its HTML stays text, and its links cannot run a script.</summary>
internal static class SafeMarkdown
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UsePipeTables().DisableHtml()
        .Build();

    public static string ToHtml(string text)
    {
        MarkdownDocument document = Markdown.Parse(text, Pipeline);
        foreach (LinkInline link in document.Descendants<LinkInline>().Where(link => !IsSafe(link.Url)))
        {
            link.Url = "";
        }

        foreach (AutolinkInline link in document.Descendants<AutolinkInline>().Where(link => !IsSafe(link.Url)))
        {
            link.Url = "";
        }

        return document.ToHtml(Pipeline);
    }

    private static bool IsSafe(string? url) => url?.Split('/', '?', '#')[0].Split(':') is not [var scheme, _, ..]
        || scheme.ToUpperInvariant() is "HTTP" or "HTTPS" or "MAILTO" or "TEL";
}
