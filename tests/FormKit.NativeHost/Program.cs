using System.Net;
using System.Net.Sockets;
using FormKit;
using FormKit.Jobs;
using FormKit.Submissions;
using FormKit.Webhooks;
using Microsoft.Extensions.DependencyInjection;

// The main job: one submit is refused, and another is stored, signed and delivered. The exit code says whether it was.
const string Signup = """
    {"groups": [{"label": "Main", "steps": [{"questions": [
      {"type": "text", "label": "Handle", "schemaKey": "handle", "validation": {"format": {"with": "^\\p{Ll}+$"}}}]}]}]}
    """;

using var probe = new TcpListener(IPAddress.Loopback, 0);
probe.Start();
var url = new Uri($"http://{probe.LocalEndpoint}/");
probe.Stop();
using var receiver = new HttpListener { Prefixes = { url.AbsoluteUri } };
receiver.Start();

string secret = WebhookSecret.Generate();
DirectoryInfo folder = Directory.CreateTempSubdirectory("formkit-");
ServiceProvider provider = new ServiceCollection().AddFormKit()
    .UseSqlite(Path.Combine(folder.FullName, "forms.db"))
    .AddFlow("signup", Signup)
    .AddHttp(http => http.Allow("127.0.0.1"))
    .AddWebhook("crm", url, secret)
    .Services.BuildServiceProvider();
var forms = provider.GetRequiredService<FormService>();
SubmitResult wrong = await forms.SubmitAsync("signup", """{"handle": "Zoë"}""");
SubmitResult right = await forms.SubmitAsync("signup", """{"handle": "zoë"}""");
Task<DrainResult> draining = provider.GetRequiredService<JobWorker>().DrainAsync();

HttpListenerContext delivery = await receiver.GetContextAsync().WaitAsync(TimeSpan.FromMinutes(1));
using var body = new MemoryStream();
await delivery.Request.InputStream.CopyToAsync(body);
WebhookVerification signature = new WebhookVerifier(WebhookFormat.Standard, secret).Verify(
    new IncomingWebhook
    {
        Body = body.ToArray(),
        Headers =
        [
            .. delivery.Request.Headers.AllKeys.Select(name =>
                KeyValuePair.Create(name!, delivery.Request.Headers[name]!)),
        ],
    });
delivery.Response.Close();

DrainResult drained = await draining;
await provider.DisposeAsync();
folder.Delete(recursive: true);
return !wrong.IsAccepted && right.IsAccepted && signature.IsValid && drained.Succeeded == 1 ? 0 : 1;
