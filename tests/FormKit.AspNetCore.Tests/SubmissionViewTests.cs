using System.Net;
using FormKit.AspNetCore.Dashboard;
using Microsoft.AspNetCore.Http;

namespace FormKit.AspNetCore.Tests;

internal sealed class SubmissionViewTests
{
    [Test]
    public async Task Search_does_not_match_passwords()
    {
        string step = Step($"{Ask("text", "name")},{Ask("password", "pin")}");
        string item = Step($"{Ask("text", "kid")},{Ask("password", "code")}");
        await using WebHost host = await FormPosts.StartAsync(Quoted(
            $"{{'groups':[{{'label':'A','steps':[{step}]}},"
            + $"{{'label':'B','repeat':{{'schemaKey':'kids'}},'steps':[{item}]}}]}}"));
        await host.SubmitAsync("'name':'Zoe','pin':'hunter','kids':[{'kid':'Max','code':'sesame'}]", "f");

        string?[] totals = await Task.WhenAll("zoe max hunter sesame".Split(' ').Select(async text =>
            (await host.AdminAsync("GET", $"submissions?search={text}"))["pagination.total"]));

        Assert.That(string.Join(' ', totals), Is.EqualTo("1 1 0 0"));
    }

    [TestCase("location", "{'type':'Point','coordinates':[10.7,59.9]}", "Latitude 59.9, longitude 10.7")]
    [TestCase("date", "'2020-01-02'", ">2 Jan 2020<")]
    [TestCase("datetime", "'2020-01-01T10:00'", ">1 Jan 2020, 10:00<")]
    [TestCase("datetime", "'2020-01-01T10:00:05-05:00'", ">1 Jan 2020, 10:00:05 UTC-05:00<")]
    [TestCase("signature", "png", "<img src=\"/formkit/files/")]
    [TestCase("file", "byte", "(1 byte)")]
    public async Task An_answer_is_shown_as_a_person_reads_it(string type, string answer, string shown)
    {
        await using WebHost host = await FormPosts.StartAsync(OneStep(Ask(type, "a")));
        answer = answer switch
        {
            "png" => (await host.UploadAsync()).ToJsonString(),
            "byte" => (await host.UploadAsync([65])).ToJsonString(),
            _ => answer,
        };
        string? id = (await host.SubmitAsync($"'a':{answer}", "f"))["id"];

        Reply page = await host.SendAsync($"GET admin/submissions/{id}", null, $"X-API-KEY: {WebHost.Key}");
        Assert.That(WebUtility.HtmlDecode(page.Text), Does.Contain(shown));
    }

    [Test]
    public void A_host_with_no_font_is_told_which_option_to_set() => Assert.That(
        () => PdfFonts.FamilyOf(null, _ => false),
        Throws.TypeOf<BadHttpRequestException>().With.Message.Contains("WebOptions.PdfFont"));
}
