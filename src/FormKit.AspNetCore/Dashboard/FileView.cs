using FormKit.AspNetCore.Uploads;
using FormKit.Flows.Showing;

namespace FormKit.AspNetCore.Dashboard;

/// <summary>
/// How a submission's page offers one file. Inline data is only ever saved, never opened by its own type.
/// </summary>
internal sealed record FileView(string Name, string? Url, string? Picture, string? SaveAs)
{
    public static FileView Of(ShownFile file) => new(
        file.Size is { } size ? $"{file.Name} ({FileSizes.Show(size)})" : file.Name,
        file.InlineData is { } data ? $"data:{ContentSniffer.Unknown};base64,{data}" : file.Url,
        file.InlinePicture ?? PathOfPicture(file),
        file.InlineData is null ? null : file.Name);

    // A picture is loaded by its path, so only ever from this host.
    private static string? PathOfPicture(ShownFile file) =>
        file.ContentType is "image/png" or "image/jpeg" or "image/gif" or "image/webp"
        && Uri.TryCreate(file.Url, UriKind.Absolute, out Uri? address)
        && address.AbsolutePath.EndsWith($"/files/{file.Id}", StringComparison.Ordinal)
        && LocalPath.IsSafe(address.PathAndQuery)
            ? address.PathAndQuery
            : null;
}
