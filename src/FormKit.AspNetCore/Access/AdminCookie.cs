using System.Security.Cryptography;
using System.Text;

namespace FormKit.AspNetCore.Access;

/// <summary>
/// Remembers that a browser gave the admin key. The cookie does not hold the key, and dies when it changes.
/// </summary>
internal sealed class AdminCookie(IOptions<WebOptions> options, SigningKey signer, TimeProvider time)
{
    private const string Name = "formkit.admin";

    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(12);

    private string Subject => $"admin\n{options.Value.ApiKey}";

    public static void Remove(HttpContext context) => context.Response.Cookies.Delete(Name);

    public bool IsKey(string? given) => given is not null && options.Value.ApiKey is { } key
        && CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(given)),
            SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    public async Task SetAsync(HttpContext context) =>
        context.Response.Cookies.Append(
            Name,
            await signer.GrantAsync(Subject, time.GetUtcNow() + Lifetime, context.RequestAborted),
            new CookieOptions
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Lax,
                Secure = context.Request.IsHttps,
                IsEssential = true,
            });

    public async ValueTask<bool> IsValidAsync(HttpContext context) => options.Value.ApiKey is not null
        && await signer.IsGrantedAsync(Subject, context.Request.Cookies[Name], context.RequestAborted);
}
