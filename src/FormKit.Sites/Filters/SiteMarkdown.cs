using FormKit.AspNetCore.Rendering;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Extensions.EmphasisExtras;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace FormKit.Sites;

/// <summary>A site's Markdown, which has tables and may hold HTML.</summary>
internal static class SiteMarkdown
{
    private static readonly MarkdownPipeline Texts = Common().Build();

    private static readonly MarkdownPipeline Files = ForFiles();

    /// <summary>
    /// Converts what a page or a partial rendered, whose HTML is the author's and whose values are escaped.
    /// </summary>
    public static string OfFile(string text) => Convert(text, Files, document =>
    {
        // Escaping leaves a visitor's "[x](javascript:…)" as it is.
        foreach (LinkInline link in document.Descendants<LinkInline>().Where(link => !SafeMarkdown.IsSafe(link.Url)))
        {
            link.Url = "";
        }

        foreach (AutolinkInline link in
            document.Descendants<AutolinkInline>().Where(link => !SafeMarkdown.IsSafe(link.Url)))
        {
            link.Url = "";
        }

        return document.ToHtml(Files);
    });

    /// <summary>Converts anyone's text, so the result must be cleaned. A lone element gets no paragraph.</summary>
    public static string OfText(string text) => Convert(text, Texts, document =>
    {
        string html = document.ToHtml(Texts).Trim();
        return document is [ParagraphBlock { Inline: { FirstChild: HtmlInline, LastChild: HtmlInline } inline }]
            && inline.OfType<HtmlInline>().Count() == 2
            ? html["<p>".Length..^"</p>".Length]
            : html;
    });

    private static MarkdownPipelineBuilder Common() =>
        new MarkdownPipelineBuilder().UsePipeTables().UseEmphasisExtras(EmphasisExtraOptions.Strikethrough);

    private static MarkdownPipeline ForFiles()
    {
        MarkdownPipelineBuilder builder = Common().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).UseFootnotes();
        builder.BlockParsers.InsertBefore<Markdig.Parsers.HtmlBlockParser>(new WholeElementParser());
        return builder.Build();
    }

    private static string Convert(string text, MarkdownPipeline pipeline, Func<MarkdownDocument, string> write)
    {
        try
        {
            return write(Markdown.Parse(text, pipeline));
        }
        catch (ArgumentException)
        {
            // It nests too deeply. A stored comment like that must not take its page down.
            return $"<p>{text}</p>";
        }
    }
}
