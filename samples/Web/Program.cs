using System.Security.Cryptography;
using System.Threading.RateLimiting;
using FormKit;
using Microsoft.AspNetCore.Http.HttpResults;
using Web;

WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
string key = builder.Configuration["FORMKIT_API_KEY"] ?? RandomNumberGenerator.GetHexString(40);

builder.Logging.SetMinimumLevel(LogLevel.Warning);
builder.Services.AddRazorComponents();
builder.Services.AddRateLimiter(limiter =>
{
    limiter.RejectionStatusCode = StatusCodes.Status429TooManyRequests;

    // Behind a proxy, add UseForwardedHeaders(), or every visitor has the proxy's address.
    limiter.AddPolicy("forms", context => RateLimitPartition.GetFixedWindowLimiter(
        context.Connection.RemoteIpAddress?.ToString(),
        _ => new FixedWindowRateLimiterOptions { PermitLimit = 600, Window = TimeSpan.FromMinutes(1) }));
});
builder.Services.AddFormKit()
    .UseSqlite("formkit.db")
    .AddFlow("repair", File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "flows", "repair.json")))
    .AddWeb(web => (web.ApiKey, web.RateLimitPolicy) = (key, "forms"));

WebApplication app = builder.Build();
app.UseStaticFiles();
app.UseRateLimiter();
app.MapFormKit();
app.MapGet("/", () => new RazorComponentResult<Home>());

await app.StartAsync();
string root = app.Urls.First();
Console.WriteLine($"The form in the shop's own page  {root}/");
Console.WriteLine($"The form by itself               {root}/formkit/forms/repair");
Console.WriteLine($"The dashboard                    {root}/formkit/admin/sign-in?key={key}");
await app.WaitForShutdownAsync();
