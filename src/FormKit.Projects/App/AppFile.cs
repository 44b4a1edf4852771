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
    public string? ReadText() => File.ReadText(MaxMegabytes);
}
