using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;

namespace FormKit.Sites;

/// <summary>
/// The files under <c>assets</c>. Only those listed at start-up are served, so no address can reach another.
/// </summary>
internal sealed class Assets
{
    public const string Prefix = "/assets/";

    private static readonly FileExtensionContentTypeProvider Types = new();

    private readonly Dictionary<string, (AppFile File, FileInfo Stored, byte[]? Filled, long Stamp)> _byName = [];

    public Assets(string root, IEnumerable<AppFile> files)
    {
        foreach (AppFile file in files)
        {
            // A link in a module could lead out of the project.
            if (new FileInfo(Path.Combine(root, file.File.Path)) is { LinkTarget: null } stored)
            {
                // Template values change what is served without touching the file.
                byte[]? filled = file.FillAsset(stored);
                long stamp = filled is null
                    ? new DateTimeOffset(stored.LastWriteTimeUtc).ToUnixTimeMilliseconds()
                    : BitConverter.ToUInt32(SHA256.HashData(filled));
                _byName.TryAdd(file.Name, (file, stored, filled, stamp));
            }
        }
    }

    public IEnumerable<AppFile> Files => _byName.Values.Select(one => one.File);

    public AppFile? Find(string name) => _byName.GetValueOrDefault(name.TrimStart('/')).File;

    public static bool IsElsewhere(string name) => name.Split("//", 2) is ["" or "http:" or "https:", _];

    public static string PathOf(string name, Visit visit) =>
        $"{visit.Request?.PathBase}{new PathString(Prefix + name.TrimStart('/'))}";

    public string AddressOf(string name, Visit visit)
    {
        if (IsElsewhere(name))
        {
            return name;
        }

        name = name.TrimStart('/');
        string version = _byName.TryGetValue(name, out var asset) ? $"?updated={asset.Stamp}" : "";
        string origin = visit.IsWritingEmail ? visit.Origin : "";
        return origin + PathOf(name, visit) + version;
    }

    public IResult? Serve(HttpContext http)
    {
        string path = http.Request.Path.Value ?? "";
        if (!path.StartsWith(Prefix, StringComparison.Ordinal)
            || !_byName.TryGetValue(path[Prefix.Length..], out var asset)
            || !File.Exists(asset.Stored.FullName))
        {
            return null;
        }

        http.Response.Headers.CacheControl = http.Request.Query["updated"] == $"{asset.Stamp}"
            ? "public, max-age=31536000"
            : "no-cache";
        string type = Types.TryGetContentType(path, out string? known) ? known : "application/octet-stream";
        return asset.Filled is null
            ? Results.File(asset.Stored.FullName, type, enableRangeProcessing: true)
            : Results.Bytes(asset.Filled, type, enableRangeProcessing: true);
    }
}
