using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FormKit.Http.Guard;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace FormKit.Http.Tests.Guard;

public sealed class GuardedHandlerTests
{
    [TestCase("127.0.0.1")]
    [TestCase("localhost")]
    [TestCase("[::ffff:127.0.0.1]")]
    public async Task By_default_a_loopback_server_is_never_reached(string host)
    {
        await using LoopbackServer server = await LoopbackServer.StartAsync();
        using HttpClient client = Client(new OutboundHttpOptions());

        await Assert.ThatAsync(
            () => client.GetAsync($"http://{host}:{server.Url.Port}/"),
            Throws.TypeOf<HttpRequestException>().With.Message.Contains("is not public"));
        Assert.That(server.Requests, Is.Empty);
    }

    [Test]
    public async Task A_name_is_judged_by_the_address_that_it_resolves_to()
    {
        await using LoopbackServer server = await LoopbackServer.StartAsync();
        using HttpClient client = Client(new OutboundHttpOptions().Allow(LoopbackServer.Host));

        using HttpResponseMessage response = await client.GetAsync($"http://localhost:{server.Url.Port}/");

        Assert.That(server.Requests, Has.Count.EqualTo(1));
    }

    [Test]
    public async Task A_certificate_is_checked_and_the_host_can_trust_its_own()
    {
        using var key = ECDsa.Create();
        var signing = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        using X509Certificate2 certificate = signing.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1));
        await using LoopbackServer server = await LoopbackServer.StartAsync(certificate: certificate);
        var options = new OutboundHttpOptions().Allow(LoopbackServer.Host);
        using HttpClient wary = Client(options);
        options.ConfigureTls = tls => tls.CertificateChainPolicy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { certificate },
            RevocationMode = X509RevocationMode.NoCheck,
        };
        using HttpClient trusting = Client(options);

        await Assert.ThatAsync(() => wary.GetAsync(server.Url), Throws.TypeOf<HttpRequestException>());
        using HttpResponseMessage response = await trusting.GetAsync(server.Url);

        Assert.That(server.Requests, Has.Count.EqualTo(1));
    }

    [Test]
    public async Task A_proxy_gets_only_the_urls_that_pass()
    {
        await using LoopbackServer proxy = await LoopbackServer.StartAsync();
        using HttpClient client = Client(
            new OutboundHttpOptions { Proxy = new WebProxy(proxy.Url) }.Allow("crm.invalid"));

        using HttpResponseMessage response = await client.GetAsync("http://crm.invalid/hook");
        await Assert.ThatAsync(() => client.GetAsync(proxy.Url), Throws.TypeOf<HttpRequestException>());

        Assert.That(proxy.Requests.Select(request => request.Url.Host), Is.EqualTo(["crm.invalid"]));
    }

    [Test]
    public void A_malformed_allowed_host_stops_the_start()
    {
        var services = new ServiceCollection();
        services.AddFormKit().AddHttp(http => http.Allow("http://crm.internal"));
        using ServiceProvider provider = services.BuildServiceProvider();

        Assert.That(
            provider.GetRequiredService<IStartupValidator>().Validate,
            Throws.TypeOf<OptionsValidationException>().With.Message.Contains("no scheme or port"));
    }

    private static HttpClient Client(OutboundHttpOptions options) =>
        new(new GuardedHandler(new AddressGuard(options.AllowedHosts), options));
}
