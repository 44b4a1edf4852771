using System.Collections.Frozen;
using System.Security.Cryptography;

namespace FormKit.AspNetCore.Rendering;

/// <summary>
/// The stylesheets and scripts in the assembly. An address names its content, so a browser may keep it for good.
/// </summary>
internal static class StaticAssets
{
    private static readonly FrozenDictionary<string, (byte[] Bytes, string Hash)> Files =
        typeof(StaticAssets).Assembly.GetManifestResourceNames()
            .Where(name => Path.GetExtension(name) is ".css" or ".js")
            .ToFrozenDictionary(name => name, Read);

    public static string Url(string root, string name) => $"{root}/assets/{name}?v={Files[name].Hash}";

    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.On("GET", "/assets/{name}", context => SendAsync(context, context.Route("name"))).AllowAnonymous();
        routes.On("GET", AccentStyles.Path, AccentStyles.SendAsync).AllowAnonymous();
    }

    public static Task<IResult> SendAsync(HttpContext context, string name)
    {
        (byte[] bytes, string hash) = Files.TryGetValue(name, out var file)
            ? file
            : throw Refusals.NotFound("There is no such file.");
        context.Response.Headers.CacheControl =
            context.Query("v") == hash ? "public, max-age=31536000, immutable" : "no-cache";
        return Task.FromResult(
            Results.Bytes(bytes, Path.GetExtension(name) == ".css" ? "text/css" : "text/javascript"));
    }

    private static (byte[], string) Read(string name)
    {
        using Stream stream = typeof(StaticAssets).Assembly.GetManifestResourceStream(name)!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return (bytes, Convert.ToHexStringLower(SHA256.HashData(bytes))[..12]);
    }
}
