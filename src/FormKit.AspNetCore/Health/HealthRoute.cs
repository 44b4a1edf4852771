using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace FormKit.AspNetCore.Health;

/// <summary>200 while the store is healthy; otherwise 503.</summary>
internal static class HealthRoute
{
    public static void Map(IEndpointRouteBuilder routes) => routes.On("GET", "/health", async context =>
    {
        await ActivatorUtilities.CreateInstance<StoreHealth>(context.RequestServices)
            .CheckHealthAsync(new HealthCheckContext(), context.RequestAborted);
        return WebJson.Reply(new { Status = "ready" });
    }).AllowAnonymous();
}
