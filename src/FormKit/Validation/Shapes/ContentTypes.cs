namespace FormKit.Validation.Shapes;

/// <summary>The content types of common file extensions.</summary>
internal static class ContentTypes
{
    private const string Office = "application/vnd.openxmlformats-officedocument.";

    private static readonly Dictionary<string, string> ByExtension = new(StringComparer.OrdinalIgnoreCase)
    {
        [".png"] = "image/png",
        [".jpg"] = "image/jpeg",
        [".jpeg"] = "image/jpeg",
        [".gif"] = "image/gif",
        [".webp"] = "image/webp",
        [".avif"] = "image/avif",
        [".heic"] = "image/heic",
        [".bmp"] = "image/bmp",
        [".tif"] = "image/tiff",
        [".tiff"] = "image/tiff",
        [".svg"] = "image/svg+xml",
        [".pdf"] = "application/pdf",
        [".doc"] = "application/msword",
        [".xls"] = "application/vnd.ms-excel",
        [".ppt"] = "application/vnd.ms-powerpoint",
        [".docx"] = Office + "wordprocessingml.document",
        [".xlsx"] = Office + "spreadsheetml.sheet",
        [".pptx"] = Office + "presentationml.presentation",
        [".zip"] = "application/zip",
        [".json"] = "application/json",
        [".txt"] = "text/plain",
        [".csv"] = "text/csv",
        [".html"] = "text/html",
        [".mp3"] = "audio/mpeg",
        [".wav"] = "audio/wav",
        [".mp4"] = "video/mp4",
        [".mov"] = "video/quicktime",
        [".webm"] = "video/webm",
    };

    public static IEnumerable<string> Extensions => ByExtension.Keys;

    public static string? FromName(string name) => ByExtension.GetValueOrDefault(Path.GetExtension(name));

    /// <summary>Whether a type is one that a pattern such as <c>image/*</c> or <c>application/pdf</c> names.</summary>
    public static bool Matches(string pattern, string type) =>
        pattern == "*/*"
        || (pattern.EndsWith("/*", StringComparison.Ordinal)
            ? type.StartsWith(pattern[..^1], StringComparison.OrdinalIgnoreCase)
            : type.Split(';')[0].Trim().Equals(pattern, StringComparison.OrdinalIgnoreCase));
}
