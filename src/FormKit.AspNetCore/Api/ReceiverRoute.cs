using FormKit.Webhooks;
using FormKit.Webhooks.Receiving;

namespace FormKit.AspNetCore.Api;

/// <summary>Hands incoming webhooks to the inbox, byte for byte.</summary>
internal static class ReceiverRoute
{
    // A sender proves itself by its signature, so the host's fallback policy does not apply.
    public static void Map(IEndpointRouteBuilder routes) =>
        routes.On("POST", "/receivers/{name}", ReceiveAsync).AllowAnonymous();

    private static async Task<IResult> ReceiveAsync(HttpContext context)
    {
        var inbox = context.Get<WebhookInbox>();
        var incoming = new IncomingWebhook
        {
            Body = await RequestBody.ReadAsync(context, inbox.MaxBodyBytes),
            Headers =
            [
                .. context.Request.Headers.Select(header => KeyValuePair.Create(header.Key, header.Value.ToString())),
            ],
            Query = context.Request.QueryString.Value,
            RemoteAddress = context.Connection.RemoteIpAddress,
        };
        ReceiveResult result = await inbox.ReceiveAsync(context.Route("name"), incoming, context.RequestAborted);
        return result.Status is ReceiveStatus.Accepted or ReceiveStatus.Duplicate
            ? WebJson.Reply(new { result.Status }, result.StatusCode)
            : Refusals.Send(Refusals.Describe(result.StatusCode, result.Reason ?? "The webhook was refused."));
    }
}
