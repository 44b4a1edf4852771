using System.Text;
using System.Text.RegularExpressions;

namespace FormKit.AspNetCore.Uploads;

/// <summary>Tells a file's type from its first bytes. Its name only chooses among types that begin alike.</summary>
internal static partial class ContentSniffer
{
    public const string Unknown = "application/octet-stream";

    private const int PdfHeaderRoom = 1024;
    private const string Office = "application/vnd.openxmlformats-officedocument.";

    // A byte-order mark and white space.
    private static readonly char[] Leading = [.. "\u00EF\u00BB\u00BF \t\r\n"];

    // Each mark is bytes as Latin-1, in which '?' is any byte.
    private static readonly (string Mark, string Type)[] Marks =
    [
        ("\x89PNG\r\n\x1A\n", "image/png"),
        ("\u00FF\u00D8\u00FF", "image/jpeg"),
        ("GIF87a", "image/gif"),
        ("GIF89a", "image/gif"),
        ("RIFF????WEBP", "image/webp"),
        ("BM????\0\0\0\0", "image/bmp"),
        ("II*\0", "image/tiff"),
        ("MM\0*", "image/tiff"),
        ("????ftypavif", "image/avif"),
        ("????ftyphei", "image/heic"),
        ("????ftypmif1", "image/heif"),
        ("????ftypqt", "video/quicktime"),
        ("????ftypM4A", "audio/mp4"),
        ("\0???ftyp", "video/mp4"),
        ("\u001AE\u00DF\u00A3", "video/webm"),
        ("RIFF????WAVE", "audio/wav"),
        ("OggS\0", "audio/ogg"),
        ("fLaC", "audio/flac"),
        ("ID3?\0", "audio/mpeg"),
        ("\u00FF\u00FB", "audio/mpeg"),
        ("%PDF-", "application/pdf"),
        ("{\\rtf", "application/rtf"),
        ("\u001F\u008B", "application/gzip"),
    ];

    public static string TypeOf(ReadOnlySpan<byte> bytes, string name)
    {
        string start = Encoding.Latin1.GetString(bytes);
        string extension = Path.GetExtension(name).ToLowerInvariant();
        bool Begins(string mark) =>
            start.Length >= mark.Length && mark.Index().All(one => one.Item == '?' || one.Item == start[one.Index]);

        return start switch
        {
            _ when Array.Find(Marks, known => Begins(known.Mark)).Type is { } type => type,
            _ when Begins("PK\u0003\u0004") => OfZip(start, extension),
            _ when Begins("\u00D0\u00CF\u0011\u00E0") => OfCompound(extension),
            _ when IsLatePdf(start, extension) => "application/pdf",
            _ when Begins("\u00FF\u00FE") || Begins("\u00FE\u00FF") => OfText("", extension),
            _ when start.Length > 0 && !start.Any(one => one is < '\t' or (> '\r' and < '\u001A')) =>
                OfText(start, extension),
            _ => Unknown,
        };
    }

    // Readers look for the header in the first 1,024 bytes, so scanners and scripts get away with writing before it.
    // A text may also just mention it, so anything but blanks there needs the name to agree.
    private static bool IsLatePdf(string start, string extension) =>
        PdfHeader().Match(start) is { Success: true, Index: < PdfHeaderRoom and var at }
        && (start[..at].All(one => one <= ' ' || Leading.Contains(one))
            || (extension == ".pdf" && !ProgramOrPage().IsMatch(start[..at])));

    [GeneratedRegex(@"%PDF-[0-9]\.[0-9]")]
    private static partial Regex PdfHeader();

    [GeneratedRegex(@"\AMZ|\A\x7FELF|\A#!|(?i:<(?:html|script|svg|\?php))")]
    private static partial Regex ProgramOrPage();

    private static string OfZip(string start, string extension)
    {
        string[] parts = ["[Content_Types].xml", "_rels/", "docProps/", "word/", "xl/", "ppt/"];
        return (parts.Any(part => start.Contains(part, StringComparison.Ordinal)), extension) switch
        {
            (true, ".docx") => Office + "wordprocessingml.document",
            (true, ".xlsx") => Office + "spreadsheetml.sheet",
            (true, ".pptx") => Office + "presentationml.presentation",
            (_, ".odt") when start.Contains("opendocument.text", StringComparison.Ordinal) =>
                "application/vnd.oasis.opendocument.text",
            (_, ".ods") when start.Contains("opendocument.spreadsheet", StringComparison.Ordinal) =>
                "application/vnd.oasis.opendocument.spreadsheet",
            _ => "application/zip",
        };
    }

    private static string OfCompound(string extension) => extension switch
    {
        ".doc" => "application/msword",
        ".xls" => "application/vnd.ms-excel",
        ".ppt" => "application/vnd.ms-powerpoint",
        _ => Unknown,
    };

    // SVG counts as XML and never as an image, because it can hold script.
    private static string OfText(string start, string extension) => (start.TrimStart(Leading), extension) switch
    {
        (['<', ..], _) when start.Contains("<html", StringComparison.OrdinalIgnoreCase) => "text/html",
        (['<', ..], _) => "application/xml",
        (['{' or '[', ..], ".json") => "application/json",
        (_, ".csv") => "text/csv",
        _ => "text/plain",
    };
}
