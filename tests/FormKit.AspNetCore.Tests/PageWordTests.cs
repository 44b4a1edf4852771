using System.Net;
using FormKit.AspNetCore.Tests.Tenancy;
using FormKit.Validation;
using Microsoft.Extensions.DependencyInjection;
using static FormKit.AspNetCore.Tests.FormPosts;

namespace FormKit.AspNetCore.Tests;

internal sealed class PageWordTests
{
    private static readonly string TwoSteps = $"{Step(Ask("text", "a"))},{Step(Ask("text", "b"))}";

    [TestCase("", "de", "en", "Next")]
    [TestCase("'language':'de'", "en", "de", "Weiter")]
    [TestCase("'language':'de','translations':{'en':{}}", "en-GB", "en", "Next")]
    [TestCase("'language':'de','translations':{'ja':{}}", "en, ja-JP;q=0.5", "ja", "次へ")]
    [TestCase("'language':'de','translations':{'el':{}}", "el", "el", "Weiter")]
    [TestCase("'translations':{'de-CH':{}}", "de", "de-CH", "Weiter")]
    public async Task The_flows_language_or_the_chosen_translation_picks_the_words(
        string more,
        string wish,
        string language,
        string next)
    {
        await using WebHost host = await StartAsync(Steps(TwoSteps, more));
        Reply page = await host.SendAsync("GET forms/f", null, $"Accept-Language: {wish}");

        Assert.That((Find(page, "<html lang=\"(.*?)\""), ButtonOf(page)), Is.EqualTo((language, next)));
    }

    [TestCase("pt-BR en", "pt-PT", "pt-BR")]
    [TestCase("en nb", "no", "nb")]
    [TestCase("zh-Hant zh-Hans", "zh-CN", "zh-Hans")]
    [TestCase("zh-Hans zh-Hant", "zh-TW", "zh-Hant")]
    [TestCase("de de-CH", "de-CH", "de-CH")]
    [TestCase("en de", "fr", null)]
    public void A_wish_is_served_by_the_nearest_language(string offered, string wish, string? chosen) =>
        Assert.That(Requests.Languages.Match(offered.Split(' '), wish), Is.EqualTo(chosen));

    [TestCase("", "Continue")]
    [TestCase("'language':'de'", "Vorwärts")]
    [TestCase("'messages':{'page.next':'Go'},'language':'en'", "Go")]
    [TestCase("'language':'de','translations':{'de':{'labels':{'Next':'Los'}}}", "Los")]
    public async Task A_host_rewords_pages_for_all_flows_and_a_flow_for_itself(string more, string next)
    {
        await using WebHost host = await WebHost.StartAsync(kit =>
            kit.AddFlow("f", Steps(TwoSteps, more)).Services.Configure<FormValidationOptions>(options =>
                options.Messages.Set("page.next", "Continue", "en").Set("page.next", "Vorwärts", "de")));
        Reply page = await host.SendAsync("GET forms/f", null, "Accept-Language: de");

        Assert.That(ButtonOf(page), Is.EqualTo(next));
    }

    [Test]
    public async Task A_page_word_that_is_translated_as_a_label_takes_its_values_by_number()
    {
        await using WebHost host =
            await StartAsync(Steps(TwoSteps, "'translations':{'de':{'labels':{'Step {0} of {1}':'Von {1}: {0}'}}}"));

        Assert.That((await host.SendAsync("GET forms/f?lang=de")).Text, Does.Contain("Von 2: 1"));
    }

    [Test]
    public async Task Pages_are_worded_for_people_and_the_API_as_it_was()
    {
        await using WebHost host = await StartAsync(OneStep($"{Ask("boolean", "a")},{Ask("signature", "b")}"));
        Reply page = await PostAsync(host, await host.SendAsync("GET forms/f"));

        Assert.That(page.Text, Does.Contain("a: Choose an answer").And.Contain("b: Add your signature"));
        Assert.That((await host.SubmitAsync("", "f"))["errors.a.0"], Is.EqualTo("can't be blank"));
    }

    [TestCase("'closesAt':'2001-01-01'", "", "Dieses Formular nimmt keine Antworten mehr an.")]
    [TestCase("'opensAt':'2999-03-01T09:00'", "", "Es öffnet am Freitag, 1. März 2999")]
    [TestCase("", "?resume=gone", "dieser Link öffnet es nicht mehr")]
    public async Task A_page_that_has_no_form_is_in_the_flows_language_too(string more, string query, string text)
    {
        await using WebHost host = await StartAsync(Steps(TwoSteps, $"'language':'de',{more}"));
        Reply page = await host.SendAsync($"GET forms/f{query}", null, "Accept: text/html");

        Assert.That(WebUtility.HtmlDecode(page.Text), Does.Contain(text).And.Contain("<html lang=\"de\""));
    }

    [Test]
    public async Task A_tenants_refusal_is_in_the_flows_language()
    {
        await using WebHost host =
            await TenantHost.StartAsync(add: kit => kit.AddFlow("f", Steps(TwoSteps, "'language':'de'")));
        await host.TenantAsync("acme");

        Reply page = await host.SendAsync("GET t/acme/forms/f?resume=gone", null, "Accept: text/html");

        Assert.That(WebUtility.HtmlDecode(page.Text), Does.Contain("dieser Link öffnet es nicht mehr"));
    }

    [TestCase("", "pin (again)")]
    [TestCase("'language':'de'", "pin (Wiederholung)")]
    [TestCase("'translations':{'de':{'labels':{'pin':'Geheimzahl'}}}", "Geheimzahl (Wiederholung)")]
    [TestCase("'translations':{'de':{'labels':{'pin (again)':'Noch einmal'}}}", "Noch einmal")]
    public async Task A_confirmation_is_labelled_in_the_pages_language_and_is_not_optional(string more, string label)
    {
        await using WebHost host =
            await StartAsync(OneStep(Ask("password", "pin", "'validation':{'confirmation':true}"), more));

        Reply page = await host.SendAsync("GET forms/f?lang=de");

        Assert.That(WebUtility.HtmlDecode(page.Text), Does.Contain(label).And.Not.Contain("fk-optional"));
    }

    private static string ButtonOf(Reply page) => Find(page, "data-follow=\"next\">(.*?)<");
}
