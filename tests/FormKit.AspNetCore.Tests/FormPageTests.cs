using System.Text.RegularExpressions;
using FormKit.AspNetCore.Rendering;
using FormKit.Flows;
using Microsoft.AspNetCore.Components.Rendering;
using static FormKit.AspNetCore.Tests.FormPosts;

namespace FormKit.AspNetCore.Tests;

internal sealed class FormPageTests
{
    [Test]
    public async Task Typed_text_is_kept_as_text_and_a_password_is_not()
    {
        await using WebHost host = await StartAsync(
            OneStep($"{Ask("text", "name")},{Ask("password", "pin")},{Ask("number", "age")}"));
        Reply page = await PostAsync(
            host, await host.SendAsync("GET forms/f"), "name=\"><b>", "pin=secret", "age=many");

        Assert.That(page.Status, Is.EqualTo(400));
        Assert.That(
            page.Text,
            Does.Contain("value=\"many\"")
                .And.Contain("&quot;&gt;&lt;b&gt;")
                .And.Not.Contain("<b>")
                .And.Not.Contain("secret"));
        Assert.That(
            page.Response.Headers.GetValues("Content-Security-Policy").Single(),
            Does.StartWith("default-src 'none'").And.Not.Contain("unsafe"));
    }

    [Test]
    public async Task A_post_with_no_token_or_a_filled_honeypot_stores_nothing()
    {
        await using WebHost host = await StartAsync(OneStep(Ask("text", "name")));
        Reply page = await host.SendAsync("GET forms/f");

        Reply forged = await PostAsync(
            host,
            page with
            {
                Text = page.Text.Replace("__RequestVerificationToken", "x"),
            },
            "name=Ada");
        Reply robot = await PostAsync(host, page, "name=Ada", "fk:remarks=buy now");

        Assert.That(forged.Text, Does.Contain("Please send it again").And.Contain("value=\"Ada\""));
        Assert.That(
            (robot.Status, (await host.AdminAsync("GET", "submissions"))["pagination.total"]),
            Is.EqualTo((303, "0")));
        Assert.That((await PostAsync(host, forged, "name=Ada")).Status, Is.EqualTo(303));
        Assert.That((await host.AdminAsync("GET", "submissions"))["data.0.answers.name"], Is.EqualTo("Ada"));
    }

    [Test]
    public async Task An_answer_stays_text_in_a_redirect_and_the_link_fills_variables()
    {
        await using WebHost host = await StartAsync(
            OneStep(
                Ask("textarea", "a"),
                "'variables':{'external':{'from':{}}},'redirects':[{'url':{'template':'https://shop.example/ü?a={{a}}&from={{from}}'}}]"
            ));
        Reply done = await PostAsync(
            host, await host.SendAsync("GET forms/f?from=ad&a=unasked"), "a=x\nSet-Cookie: y&z");

        Assert.That(
            done.Response.Headers.Location!.OriginalString,
            Is.EqualTo("https://shop.example/%C3%BC?a=x%0ASet-Cookie%3A%20y%26z&from=ad"));
    }

    [Test]
    public async Task A_translated_page_speaks_and_reads_numbers_in_its_language()
    {
        await using WebHost host =
            await StartAsync(OneStep(Ask("number", "n"), "'translations':{'de':{'labels':{'Submit':'Absenden'}}}"));
        host.Client.DefaultRequestHeaders.Add("Accept-Language", "fr, de-AT;q=0.8");
        Reply page = await host.SendAsync("GET forms/f");
        await PostAsync(host, page, "n=12,3");

        Assert.That(page.Text, Does.Contain("lang=\"de\"").And.Contain("Absenden"));
        Assert.That((await host.AdminAsync("GET", "submissions"))["data.0.answers.n"], Is.EqualTo("12.3"));
    }

    [Test]
    public async Task A_stale_tab_is_shown_where_the_form_stands_and_a_link_resumes_it()
    {
        await using WebHost host =
            await StartAsync(Steps($"{Step(Ask("text", "a"))},{Step(Ask("text", "b"))},{Step(Ask("text", "c"))}"));
        await PostAsync(host, await host.SendAsync("GET forms/f"), "a=1");
        Reply second = await host.SendAsync("GET forms/f");
        await PostAsync(host, second, "b=2");

        Assert.That(
            (await PostAsync(host, second, "b=other")).Text,
            Does.Contain("another tab").And.Contain("name=\"c\""));
        using var elsewhere = new HttpClient();
        Assert.That(await elsewhere.GetStringAsync($"{host.Url}/forms/f"), Does.Contain("name=\"a\""));
        Assert.That(
            await elsewhere.GetStringAsync(Regex.Match(second.Text, "readonly value=\"(.*?)\"").Groups[1].Value),
            Does.Contain("name=\"c\""));
    }

    [Test]
    public async Task An_oversized_file_is_named_under_its_field_and_the_rest_is_kept()
    {
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddWeb(web => web.Uploads.MaxFileBytes = 2048));
        MultipartFormDataContent body = WebHost.Multipart("photo", new byte[100_000], "big.png");
        HiddenIn(await host.SendAsync("GET forms/repair")).ForEach(
            field => body.Add(new StringContent(field.Value), $"\"{field.Key}\""));
        body.Add(new StringContent("Squeaks"), "fault");

        Assert.That(
            (await host.SendAsync("POST forms/repair", body)).Text,
            Does.Contain("A photo of the damage: The file must be 2 KB at most").And.Contain("Squeaks"));
    }

    [Test]
    public async Task A_host_replaces_the_control_of_one_type()
    {
        await using WebHost host = await WebHost.StartAsync(
            kit => kit.UseQuestionComponent<Slider>(QuestionType.Number).AddFlow("f", OneStep(Ask("number", "n"))));
        Assert.That(
            (await host.SendAsync("GET forms/f")).Text,
            Does.Contain("<input type=\"range\" id=\"fk-f-n\" name=\"n\""));
    }

    [TestCase("**a** <script>b</script>", "<strong>a</strong> &lt;script&gt;b&lt;/script&gt;")]
    [TestCase("[a](javascript:b) [c](JaVa&#9;Script:d) ![e](data:text/html,f) <vbscript:g>", "a c e vbscript:g")]
    [TestCase("[a](https://b.example)", "<a href=\"https://b.example\" target=\"_blank\" rel=\"noopener\">a</a>")]
    [TestCase("1. Name", "1. Name")]
    public void Markdown_allows_no_html_or_script_link(string markdown, string html) =>
        Assert.That(SafeMarkdown.Inline(markdown).Value, Is.EqualTo(html));

    internal sealed class Slider : QuestionComponent
    {
        protected override void BuildRenderTree(RenderTreeBuilder builder)
        {
            builder.OpenElement(0, "input");
            builder.AddAttribute(1, "type", "range");
            builder.AddMultipleAttributes(2, Field.Attributes!);
            builder.CloseElement();
        }
    }
}
