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
        "/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.Windows), "Fonts", "arial.ttf"),
    ];

    static PdfFonts()
    {
        GlobalFontSettings.FallbackFontResolver ??= new PdfFonts();
    }

    public static string FamilyOf(string? chosen) => Prefix + (chosen ?? Array.Find(Usual, File.Exists));

    public FontResolverInfo? ResolveTypeface(string familyName, bool bold, bool italic) =>
        familyName.StartsWith(Prefix, StringComparison.Ordinal) ? new FontResolverInfo(familyName) : null;

    // A container often has no fonts at all, and then gets the one that comes with PDFsharp.
    public byte[]? GetFont(string faceName) =>
        faceName == Prefix ? PdfSharp.WPFonts.FontDataHelper.SegoeWP : File.ReadAllBytes(faceName[Prefix.Length..]);
}
