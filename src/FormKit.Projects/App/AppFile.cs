namespace FormKit.Projects.App;

/// <summary>A file of the app or of a module.</summary>
/// <param name="Kind">What it is for.</param>
/// <param name="Module">The module that it belongs to, also where the app overrides it; null for the app's own.</param>
/// <param name="LocalName">Its path below its kind's folder. Only an asset keeps its extensions.</param>
/// <param name="Format">The <c>json</c> of <c>show.json.liquid</c>, if the name has such a part.</param>
/// <param name="File">Its place and problems.</param>
internal sealed record AppFile(AppFileKind Kind, string? Module, string LocalName, string? Format, ProjectFile File)
{
    private const int MaxMegabytes = 4;

    /// <summary>What other files call it.</summary>
    public string Name => Qualify(LocalName);

    public string Qualify(string name) =>
        Module is null || name.StartsWith("modules/", StringComparison.Ordinal) ? name : $"modules/{Module}/{name}";

    /// <summary>Null, with an error noted on the file, if it cannot be read.</summary>
    public string? ReadText() => File.ReadText(MaxMegabytes, Kind == AppFileKind.Asset);

    /// <summary>An asset's bytes with its module's template values. Null if the file is served as it is.</summary>
    public byte[]? FillAsset(FileInfo stored)
    {
        if (Module is null
            || stored.Extension is not (".css" or ".js" or ".json" or ".svg" or ".html" or ".xml")
            || stored.Length is 0 or > MaxMegabytes * 1024 * 1024)
        {
            return null;
        }

        try
        {
            return System.IO.File.ReadAllBytes(stored.FullName).AsSpan().IndexOf("=%>"u8) >= 0
                && ReadText() is { } text && File.Filled is not null
                ? System.Text.Encoding.UTF8.GetBytes(text)
                : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            File.Problems.Error("", $"The file cannot be read: {exception.Message}");
            return null;
        }
    }
}
