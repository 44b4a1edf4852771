using System.Globalization;
using FormKit.AspNetCore.Admin;
using FormKit.Flows.Showing;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace FormKit.AspNetCore.Dashboard;

/// <summary>Sets one submission's answers on A4 pages.</summary>
internal sealed class SubmissionPdf(string fontFamily) : IDisposable
{
    private const double Margin = 56;
    private const double Leading = 1.4;

    private static readonly XColor Ink = XColor.FromArgb(0x17, 0x21, 0x1F);
    private static readonly XColor Muted = XColor.FromArgb(0x56, 0x64, 0x61);

    private readonly PdfDocument _document = new();
    private XGraphics? _page;
    private double _top;

    public static async Task<IResult> SendAsync(HttpContext context)
    {
        SubmissionReply submission = await SubmissionOperations.FindAsync(context)
            ?? throw Refusals.NotFound("There is no such submission.");
        string? font = context.Get<IOptions<WebOptions>>().Value.PdfFont;
        using var pdf = new SubmissionPdf(PdfFonts.FamilyOf(font, File.Exists));
        return Results.File(pdf.Write(submission), "application/pdf", $"submission-{submission.Id}.pdf");
    }

    public void Dispose()
    {
        _page?.Dispose();
        _document.Dispose();
    }

    private byte[] Write(SubmissionReply submission)
    {
        _document.Info.Title = submission.Source.Content.Label ?? submission.Flow;
        Put(_document.Info.Title, 20, Ink, after: 2);
        string when = (submission.FinalizedAt ?? submission.CreatedAt).UtcDateTime.ToString(
            "d MMMM yyyy, HH:mm 'UTC'",
            CultureInfo.InvariantCulture);
        Put(
            $"{(submission.Finalized ? "Submitted" : "Unfinished, begun")} {when} · {submission.Id}",
            9,
            Muted,
            after: 22);
        foreach (AnswerLine line in submission.ToLines())
        {
            Put(line.Label, 9, Muted, after: 1);
            Put(line.Text, 11, Ink, after: 12);
        }

        using var bytes = new MemoryStream();
        _document.Save(bytes);
        return bytes.ToArray();
    }

    private void Put(string text, double size, XColor color, double after)
    {
        var font = new XFont(fontFamily, size);
        _page ??= Turn();
        foreach (string line in text.ReplaceLineEndings("\n")
                .Replace('\t', ' ')
                .Split('\n')
                .SelectMany(paragraph => Wrap(paragraph, font)))
        {
            _page = _top + size > _page.PageSize.Height - Margin ? Turn() : _page;
            _page.DrawString(line, font, new XSolidBrush(color), Margin, _top + size);
            _top += size * Leading;
        }

        _top += after;
    }

    private XGraphics Turn()
    {
        _page?.Dispose();
        PdfPage page = _document.AddPage();
        (page.Size, _top) = (PdfSharp.PageSize.A4, Margin);
        return XGraphics.FromPdfPage(page);
    }

    // Breaks after the last space that fits, or inside a word that is longer than a line.
    private IEnumerable<string> Wrap(string paragraph, XFont font)
    {
        (int start, int space, double width) = (0, 0, 0);
        for (int at = 0; at < paragraph.Length;)
        {
            int length = StringInfo.GetNextTextElementLength(paragraph, at);
            width += _page!.MeasureString(paragraph.Substring(at, length), font).Width;
            if (width > _page.PageSize.Width - (2 * Margin) && at > start)
            {
                at = space > start ? space : at;
                yield return paragraph[start..at];
                (start, width) = (at, 0);
                continue;
            }

            space = paragraph[at] == ' ' ? at + 1 : space;
            at += length;
        }

        yield return paragraph[start..];
    }
}
