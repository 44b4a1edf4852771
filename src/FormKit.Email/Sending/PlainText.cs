using System.Text;
using System.Text.RegularExpressions;
using MimeKit.Text;

namespace FormKit.Email.Sending;

/// <summary>
/// Makes the text part from the HTML: paragraphs, list items, and each link's address after its text.
/// </summary>
internal static partial class PlainText
{
    public static string From(string html)
    {
        var text = new StringBuilder();
        var tokens = new HtmlTokenizer(new StringReader(html));
        (string? Url, int Start) link = default;
        bool hidden = false;
        while (tokens.ReadNextToken(out HtmlToken? token))
        {
            switch (token)
            {
                case HtmlTagToken { Id: HtmlTagId.Style or HtmlTagId.Script or HtmlTagId.Title } tag:
                    hidden = !tag.IsEndTag;
                    break;
                case HtmlTagToken { Id: HtmlTagId.A, IsEndTag: false } tag:
                    link = (tag.Attributes.FirstOrDefault(one => one.Id == HtmlAttributeId.Href)?.Value, text.Length);
                    break;
                case HtmlTagToken { Id: HtmlTagId.A }:
                    text.Append(
                        link.Url is { } url && text.ToString(link.Start, text.Length - link.Start).Trim() != url
                            ? $" ({url})"
                            : "");
                    link = default;
                    break;
                case HtmlTagToken tag:
                    text.Append(BreakAt(tag));
                    break;
                case HtmlDataToken data when !hidden:
                    text.Append(Spaces().Replace(data.Data, " "));
                    break;
            }
        }

        string lines = string.Join('\n', text.ToString().Split('\n').Select(line => line.Trim(' ')));
        return BlankLines().Replace(lines, "\n\n").Trim();
    }

    private static string BreakAt(HtmlTagToken tag) =>
        tag.Id switch
        {
            HtmlTagId.Br => "\n",
            HtmlTagId.LI => tag.IsEndTag ? "" : "\n- ",
            HtmlTagId.TR or HtmlTagId.Div or HtmlTagId.DT or HtmlTagId.DD => tag.IsEndTag ? "" : "\n",
            HtmlTagId.TD or HtmlTagId.TH => tag.IsEndTag ? " " : "",
            HtmlTagId.P
            or HtmlTagId.UL
            or HtmlTagId.OL
            or HtmlTagId.Table
            or HtmlTagId.HR
            or HtmlTagId.BlockQuote
            or HtmlTagId.Pre
            or HtmlTagId.H1
            or HtmlTagId.H2
            or HtmlTagId.H3
            or HtmlTagId.H4
            or HtmlTagId.H5
            or HtmlTagId.H6 => "\n\n",
            _ => "",
        };

    [GeneratedRegex(@"[ \t\r\n]+")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"\n{3,}")]
    private static partial Regex BlankLines();
}
