namespace FormKit.Sites;

/// <summary>The file and the line of a tag.</summary>
internal sealed record TagPlace(string Path, int Line)
{
    /// <summary>For the log: the request's path, its page, and the partial in which the tag stands.</summary>
    public string Describe(Visit visit)
    {
        SiteFile? file = visit.Site.At(Path);
        (string Name, string? Value)[] parts =
        [
            ("path", visit.Request?.Path.ToString()),
            ("page", visit.Page is { Slug: "" } ? "/" : visit.Page?.Slug),
            ("partial", file?.File.Kind == AppFileKind.Partial ? file.Name : null),
            ("at", $"{Path}:{Line}"),
        ];
        return string.Join(
            ' ', parts.Where(part => part.Value is not null).Select(part => $"{part.Name}: {part.Value}"));
    }
}
