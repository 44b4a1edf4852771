using PdfSharp.Fonts;

namespace FormKit.AspNetCore.Dashboard;

/// <summary>
/// Gives PDFsharp a font. PDFsharp has one resolver a process, so this one holds no state and takes only the fallback
/// place: a family's name is the path of its file.
/// </summary>
internal sealed class PdfFonts : IFontResolver
{
    private const string Prefix = "formkit:";

    private static readonly string[] Usual =
    [
        "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
        "/usr/share/fonts/dejavu/DejaVuSans.ttf",
        "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
        "/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
        "/usr/share/fonts/TTF/DejaVuSans.ttf",
        "/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf",
        "/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.Windows), "Fonts", "arial.ttf"),
    ];

    static PdfFonts()
    {
        GlobalFontSettings.FallbackFontResolver ??= new PdfFonts();
    }

    // The fonts inside PDFsharp are Microsoft's and not free to use, so they are no fallback.
    public static string FamilyOf(string? chosen, Predicate<string> exists) =>
        Prefix + (chosen ?? Array.Find(Usual, exists) ?? throw new BadHttpRequestException(
            "This host has no font for PDFs. Install DejaVu Sans (the package fonts-dejavu-core), "
            + "or set WebOptions.PdfFont to a .ttf file.",
            StatusCodes.Status501NotImplemented));

    public FontResolverInfo? ResolveTypeface(string familyName, bool bold, bool italic) =>
        familyName.StartsWith(Prefix, StringComparison.Ordinal) ? new FontResolverInfo(familyName) : null;

    public byte[]? GetFont(string faceName) => File.ReadAllBytes(faceName[Prefix.Length..]);
}
