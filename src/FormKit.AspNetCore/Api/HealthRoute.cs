using FormKit.AspNetCore.Access;
using FormKit.Flows;
using FormKit.Records;

namespace FormKit.AspNetCore.Api;

/// <summary>200 once the declared flows are stored and while the store answers; otherwise 503.</summary>
internal static class HealthRoute
{
    public static void Map(IEndpointRouteBuilder routes) => routes.On("GET", "/health", async context =>
    {
        await context.Get<FlowDeclarations>().EnsureStoredAsync(context.RequestAborted);
        await context.Get<RecordDatabase>().FindAsync(SigningKey.Table, "health", context.RequestAborted);
        return WebJson.Reply(new { Status = "ready" });
    }).AllowAnonymous();
}
