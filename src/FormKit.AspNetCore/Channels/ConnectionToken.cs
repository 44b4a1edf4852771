namespace FormKit.AspNetCore.Channels;

/// <summary>Admits connections by a token other than ASP.NET's, such as that of a site's session.</summary>
internal abstract class ConnectionToken
{
    public abstract ValueTask<bool> IsValidAsync(HttpContext context);
}
