using System.Net;
using FormKit.Http.Guard;

namespace FormKit.Http.Tests.Guard;

/// <summary>The guard's judgement alone. Nothing here resolves a name or opens a socket.</summary>
public sealed class AddressGuardTests
{
    private static readonly Uri Https = new("https://crm.example/hook");
    private static readonly Uri Plain = new("http://crm.example/hook");

    private static readonly string[] NotPublic =
    [
        "0.0.0.0", "0.1.2.3", "10.0.0.1", "10.255.255.255", "100.64.0.0", "100.127.255.255", "127.0.0.1", "127.9.9.9",
        "168.63.129.16", "169.254.169.254", "172.16.0.0", "172.31.255.255", "192.0.0.170", "192.0.2.1", "192.168.1.1",
        "198.19.0.1", "198.51.100.1", "203.0.113.1", "224.0.0.1", "240.0.0.1", "255.255.255.255", "::", "::1",
        "::10.0.0.1", "::ffff:127.0.0.1", "::ffff:169.254.169.254", "::ffff:0:10.0.0.1", "64:ff9b::10.0.0.1",
        "64:ff9b:1::1", "100::1", "2001::1", "2001:db8::1", "2002:7f00:1::", "fc00::1", "fd00:ec2::254", "fe80::1%1",
        "fec0::1", "ff02::1",
    ];

    private static readonly string[] Public =
    [
        "9.255.255.255", "11.0.0.0", "100.63.255.255", "100.128.0.0", "172.15.255.255", "172.32.0.0", "223.255.255.255",
        "::ffff:11.0.0.1", "64:ff9b::11.0.0.1", "2606:4700::1", "2001:4860::1",
    ];

    [TestCaseSource(nameof(NotPublic))]
    public void An_address_that_is_not_public_is_refused_with_the_mend(string address) =>
        Assert.That(Judge(Https, address), Does.Contain("is not public").And.Contain("Allow(\"crm.example\")"));

    [TestCaseSource(nameof(Public))]
    public void A_public_address_is_admitted_over_https_only(string address)
    {
        Assert.That(Judge(Https, address), Is.Null);
        Assert.That(Judge(Plain, address), Does.Contain("not HTTPS"));
    }

    [TestCase("crm.example", "10.1.2.3", true)]
    [TestCase(" CRM.Example. ", "10.1.2.3", true)]
    [TestCase("*.example", "10.1.2.3", true)]
    [TestCase("*.crm.example", "10.1.2.3", false)]
    [TestCase("m.example", "10.1.2.3", false)]
    [TestCase("10.0.0.0/8", "10.1.2.3", true)]
    [TestCase("10.0.0.0/8", "::ffff:10.1.2.3", true)]
    [TestCase("10.0.0.0/8", "192.168.0.1", false)]
    [TestCase("10.1.2.3", "10.1.2.3", true)]
    [TestCase("10.1.2.3", "10.1.2.4", false)]
    [TestCase("[::1]", "::1", true)]
    [TestCase("fd00::/8", "fd12::1", true)]
    [TestCase("fd00::/8", "10.1.2.3", false)]
    public void An_allowed_name_or_range_admits_itself_and_no_more(string allowed, string address, bool admitted) =>
        Assert.That(Judge(Plain, address, allowed) is null, Is.EqualTo(admitted));

    [Test]
    public void An_international_name_matches_in_either_spelling() =>
        Assert.That(Judge(new Uri("http://xn--bcher-kva.example/"), "10.0.0.1", "bücher.example"), Is.Null);

    [TestCase("https://crm.example/", true)]
    [TestCase("http://crm.example/", false)]
    [TestCase("http://allowed.example/", true)]
    [TestCase("https://localhost/", false)]
    [TestCase("https://app.LOCALHOST./", false)]
    [TestCase("https://2130706433/", false)]
    [TestCase("https://0x7f.1/", false)]
    [TestCase("https://[::ffff:10.0.0.1]/", false)]
    public void For_a_proxy_the_url_alone_is_judged(string url, bool admitted) =>
        Assert.That(new AddressGuard(["allowed.example"]).JudgeUnresolved(new Uri(url)) is null, Is.EqualTo(admitted));

    [TestCase("")]
    [TestCase("*")]
    [TestCase("http://crm.internal")]
    [TestCase("crm.internal:8080")]
    [TestCase("[::1]:8080")]
    [TestCase("10.0.0.0/40")]
    public void A_malformed_entry_is_refused_with_examples(string entry) =>
        Assert.That(
            () => new AddressGuard([entry]),
            Throws.TypeOf<FormatException>().With.Message.Contains("10.0.0.0/8"));

    private static string? Judge(Uri url, string address, params string[] allowed) =>
        new AddressGuard(allowed).Judge(url, IPAddress.Parse(address));
}
