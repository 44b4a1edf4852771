using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;

namespace FormKit.Sites;

/// <summary>
/// Parses HTML that may be a visitor's. Deep nesting would cost quadratic time, and overflow the stack.
/// </summary>
internal static class BoundedHtml
{
    private const int MaxDepth = 200;
    private const int MaxElements = 100_000;

    /// <summary>Null if it is past a limit.</summary>
    public static IHtmlDocument? Parse(string html)
    {
        int elements = 0;
        AngleSharp.Dom.IElement? previous = null;
        var parser = new HtmlParser(new HtmlParserOptions
        {
            // An element has no parent yet when it is made, so the one before it is measured.
            OnCreated = (element, _) =>
            {
                int depth = 0;
                for (; previous is not null; previous = previous.ParentElement)
                {
                    depth++;
                }

                previous = depth <= MaxDepth && ++elements <= MaxElements ? element : throw new InvalidDataException();
            },
        });
        try
        {
            return parser.ParseDocument($"<!doctype html><body>{html}");
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
