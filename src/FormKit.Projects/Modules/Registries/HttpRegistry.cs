using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace FormKit.Projects.Modules.Registries;

/// <summary>
/// A registry's folder behind a web server. Its contents come from <c>NAME/index.json</c>, or else from the server's
/// directory listings.
/// </summary>
internal sealed partial class HttpRegistry(string place, Uri root, HttpClient client, TimeSpan timeout)
    : Registry(place)
{
    private const int MaxListingMegabytes = 8;
    private const int MaxAttempts = 6;
    private const int BufferBytes = 64 * 1024;

    private readonly Dictionary<string, JsonObject?> _indexes = [];
    private readonly Dictionary<string, ILookup<string, (string, bool)>> _releases = [];

    protected override async Task<IReadOnlyList<(string Name, bool IsFolder)>?> ListAsync(
        string folder,
        CancellationToken cancellationToken)
    {
        string[] parts = folder.Split('/', 3);
        string indexPath = $"{parts[0]}/index.json";
        if (!_indexes.TryGetValue(parts[0], out JsonObject? index))
        {
            byte[]? bytes = await ReadAsync(indexPath, MaxListingMegabytes, cancellationToken).ConfigureAwait(false);
            index = bytes is null ? null : ModuleJson.ParseOrThrow(bytes, $"{indexPath} in {Place}");
            _indexes[parts[0]] = index;
        }

        if (index is null)
        {
            return await ReadListingAsync(folder, cancellationToken).ConfigureAwait(false);
        }

        if (parts.Length == 1)
        {
            return [.. index.Select(release => (release.Key, true))];
        }

        string release = $"{parts[0]}/{parts[1]}";
        if (!_releases.ContainsKey(release) && index[parts[1]] is { } paths)
        {
            _releases[release] = ByFolder(
                release, paths as JsonArray ?? throw Refuse(indexPath, "it must give each version a list of paths"));
        }

        return _releases.GetValueOrDefault(release)?[folder].Distinct().ToList();
    }

    protected override async Task<bool> CopyAsync(
        string path,
        Stream target,
        Action<long> count,
        CancellationToken cancellationToken)
    {
        Uri address = AddressOf(path);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(timeout);
        try
        {
            using HttpResponseMessage reply = await GetAsync(address, deadline.Token).ConfigureAwait(false);
            if (reply.StatusCode == HttpStatusCode.NotFound)
            {
                return false;
            }

            if (reply.StatusCode != HttpStatusCode.OK)
            {
                string hint = reply.Headers.Location is null ? "" : " Redirects are not followed: name the final URL.";
                throw new IOException($"{address} answered with status {(int)reply.StatusCode}.{hint}");
            }

            long? declared = reply.Content.Headers.ContentLength;
            count(declared ?? 0);
            using Stream body = await reply.Content.ReadAsStreamAsync(deadline.Token).ConfigureAwait(false);
            byte[] buffer = new byte[BufferBytes];
            while (await body.ReadAsync(buffer, deadline.Token).ConfigureAwait(false) is > 0 and var read)
            {
                count(declared is null ? read : 0);
                await target.WriteAsync(buffer.AsMemory(0, read), deadline.Token).ConfigureAwait(false);
            }

            return true;
        }
        catch (Exception exception) when (exception is HttpRequestException or HttpIOException)
        {
            throw new IOException($"{address} cannot be read: {exception.GetBaseException().Message}", exception);
        }
        catch (OperationCanceledException exception) when (!cancellationToken.IsCancellationRequested)
        {
            throw new IOException($"{address} did not answer in time.", exception);
        }
    }

    [GeneratedRegex("""(?i)<a\s[^<>]*?href\s*=\s*(?:"([^"]*)"|'([^']*)')""", RegexOptions.NonBacktracking, "")]
    private static partial Regex Link();

    [GeneratedRegex("<title>(Index of|Directory listing for) /")]
    private static partial Regex ListingTitle();

    private static ILookup<string, (string, bool)> ByFolder(string release, JsonArray paths)
    {
        // What is left unsplit is too deep, and is refused as that.
        return (
            from path in paths.Select(node => ModuleJson.TextOf(node) ?? "")
            let names = path.Split('/', MaxDepth + 2)
            from depth in Enumerable.Range(0, names.Length)
            let folder = string.Join('/', [release, .. names[..depth]])
            select (Folder: folder, Entry: (names[depth], depth < names.Length - 1)))
            .ToLookup(one => one.Folder, one => one.Entry);
    }

    // An HTTP/1.0 server closes each connection unannounced, so a request may go out on several that are dead.
    private async Task<HttpResponseMessage> GetAsync(Uri address, CancellationToken cancellationToken)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return await client.GetAsync(address, HttpCompletionOption.ResponseHeadersRead, cancellationToken)
                    .ConfigureAwait(false);
            }
            catch (HttpRequestException dropped) when (dropped.InnerException is IOException && attempt < MaxAttempts)
            {
                continue;
            }
        }
    }

    private Uri AddressOf(string path) =>
        new(root.AbsoluteUri + string.Join('/', path.Split('/').Select(Uri.EscapeDataString)));

    private async Task<IReadOnlyList<(string, bool)>?> ReadListingAsync(
        string folder,
        CancellationToken cancellationToken)
    {
        if (await ReadAsync($"{folder}/", MaxListingMegabytes, cancellationToken).ConfigureAwait(false) is not { } page)
        {
            return null;
        }

        // Servers show a folder's index.html in place of its listing, which would hide the other files.
        string html = Encoding.UTF8.GetString(page);
        if (!ListingTitle().IsMatch(html)
            && await ReadAsync($"{folder}/index.html", MaxListingMegabytes, cancellationToken).ConfigureAwait(false)
                is { } own
            && own.SequenceEqual(page))
        {
            throw Refuse(folder, "the server shows its index.html and no listing, so the module needs an index.json");
        }

        // Only links to what is directly in the folder count: not its parent, a sort order or another site.
        Uri address = AddressOf($"{folder}/");
        return
        [
            .. Link().Matches(html)
                .Select(link => WebUtility.HtmlDecode(link.Groups[1].Value + link.Groups[2].Value))
                .Select(href => Uri.TryCreate(address, href, out Uri? target) ? target : null)
                .Where(target => target is { Query: "", Fragment: "" } && target.Authority == address.Authority)
                .Select(target => target!.AbsolutePath)
                .Where(path => path.StartsWith(address.AbsolutePath, StringComparison.Ordinal))
                .Select(path => path[address.AbsolutePath.Length..])
                .Where(name => name.Length > 0 && !name.TrimEnd('/').Contains('/', StringComparison.Ordinal))
                .Select(name => (Uri.UnescapeDataString(name.TrimEnd('/')), name.EndsWith('/')))
                .Distinct(),
        ];
    }
}
