using System.Text.RegularExpressions;
using FormKit.AspNetCore.Access;
using FormKit.AspNetCore.Uploads;

namespace FormKit.Sites;

/// <summary>The addresses of a site's uploads. That of a private file carries a grant, which expires.</summary>
internal sealed partial class UploadLinks(SigningKey signer, UploadLedger ledger, TimeProvider time)
{
    public const string Root = "/property_uploads";

    /// <summary>The address that takes uploads. Outside a visit it is only a path.</summary>
    public static string RootFor(GraphQLFieldCall field) =>
        field.Run.State is Visit visit ? $"{visit.Origin}{visit.Request?.PathBase}{Root}" : Root;

    /// <summary>The file's id and the grant, if the text is such an address.</summary>
    public static (string Id, string Grant)? Read(string url) =>
        Address().Match(url) is { Success: true } found ? (found.Groups[1].Value, found.Groups[2].Value) : null;

    public async Task<string> MakeAsync(string root, Upload upload, TimeSpan life, CancellationToken cancellationToken)
    {
        string url = $"{root}/{upload.Id}/{Uri.EscapeDataString(upload.Name)}";
        if (upload.Place!.IsPublic)
        {
            return url;
        }

        DateTimeOffset expires = time.GetUtcNow() + life;
        return $"{url}?grant={await signer.GrantAsync(Subject(upload.Id), expires, cancellationToken).ConfigureAwait(false)}";
    }

    /// <summary>The file, if the site took it, and it is public or the grant holds.</summary>
    public async Task<Upload?> OpenAsync(string? id, string? grant, CancellationToken cancellationToken) =>
        await ledger.FindAsync(id, cancellationToken).ConfigureAwait(false) is { Place: { } place } upload
        && (place.IsPublic
            || await signer.IsGrantedAsync(Subject(upload.Id), grant, cancellationToken).ConfigureAwait(false))
            ? upload
            : null;

    private static string Subject(string id) => $"site-file\n{id}";

    [GeneratedRegex(Root + @"/([0-9a-f]{32})/[^/?]*(?:\?grant=([\w.-]+))?\z")]
    private static partial Regex Address();
}
