using System.Net;
using FormKit.Webhooks;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Quickstart;

/// <summary>
/// Plays the other system, on loopback. It fails its first request, and checks the signature of the rest.
/// </summary>
internal sealed class Receiver(WebApplication app) : IAsyncDisposable
{
    public Uri Url => new(app.Urls.Single());

    public static async Task<Receiver> StartAsync(string secret)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        WebApplication app = builder.Build();

        var verifier = new WebhookVerifier(WebhookFormat.Standard, secret);
        int requests = 0;
        app.Run(async http =>
        {
            using var body = new MemoryStream();
            await http.Request.Body.CopyToAsync(body);
            WebhookVerification signature = verifier.Verify(
                new IncomingWebhook
                {
                    Body = body.ToArray(),
                    Headers = http.Request.Headers.Select(header =>
                        KeyValuePair.Create(header.Key, header.Value.ToString())),
                });
            (http.Response.StatusCode, string reply) = (Interlocked.Increment(ref requests), signature.IsValid) switch
            {
                (1, _) => (StatusCodes.Status500InternalServerError, "failing once, on purpose"),
                (_, true) => (StatusCodes.Status200OK, "signature verified"),
                _ => (StatusCodes.Status401Unauthorized, signature.Reason!),
            };
            await http.Response.WriteAsync(reply);
        });
        await app.StartAsync();
        return new Receiver(app);
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
