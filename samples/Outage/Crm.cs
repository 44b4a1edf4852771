using System.Net;
using FormKit.Webhooks;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Outage;

/// <summary>The other system: a loopback server that checks signatures, and that can be made to fail.</summary>
internal sealed class Crm : IAsyncDisposable
{
    private readonly WebApplication _app;
    private readonly WebhookVerifier _verifier;

    public Crm(string secret)
    {
        _verifier = new WebhookVerifier(WebhookFormat.Standard, secret);
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        _app = builder.Build();
        _app.Run(ReceiveAsync);
    }

    /// <summary>How many more requests it answers with 503.</summary>
    public int FailuresLeft { get; set; }

    public async Task<Uri> StartAsync()
    {
        await _app.StartAsync();
        return new Uri(_app.Urls.Single());
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private async Task ReceiveAsync(HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        WebhookVerification verdict = _verifier.Verify(new IncomingWebhook
        {
            Body = body.ToArray(),
            Headers = context.Request.Headers.Select(
                header => KeyValuePair.Create(header.Key, header.Value.ToString())),
        });

        (context.Response.StatusCode, string reply) = verdict switch
        {
            { IsValid: false } => (401, verdict.Reason),
            _ when FailuresLeft-- > 0 => (503, "Down for maintenance."),
            _ => (200, "Signature verified."),
        };
        await context.Response.WriteAsync(reply);
    }
}
