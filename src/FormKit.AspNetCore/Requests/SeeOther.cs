using System.Text;

namespace FormKit.AspNetCore.Requests;

/// <summary>A 303 whose address is escaped as far as a header needs.</summary>
internal sealed class SeeOther(string url) : IResult
{
    public Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.StatusCode = StatusCodes.Status303SeeOther;
        httpContext.Response.Headers.Location = string.Concat(url.EnumerateRunes().Select(Escape));
        return Task.CompletedTask;
    }

    private static string Escape(Rune rune) => rune.Value is > ' ' and <= '~'
        ? rune.ToString()
        : Uri.EscapeDataString(rune.ToString());
}
