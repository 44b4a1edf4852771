using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FormKit.AspNetCore.Tests.Browser;

internal sealed class LanguageTests : BrowserTests
{
    [TestCase("de", "Fahrradreparatur|Ihr Fahrrad|Art|Stadtrad|Lastenrad|Abholen?|Telefon|Kennwort|Termin|Preis|Anschrift|Foto")]
    [TestCase("ar", "إصلاح الدراجات|دراجتك|النوع|مدينة|شحن|هل نستلمها منك؟|الهاتف|الرمز|الموعد|السعر|العنوان|صورة")]
    [TestCase("ja", "自転車の修理|あなたの自転車|種類|シティ車|電動車|引き取りを希望しますか？|電話番号|合言葉|希望日|予算|住所|写真")]
    public async Task A_page_with_errors_has_no_English_and_fits_a_phone(string language, string labels)
    {
        string[] words = labels.Split('|');
        string Question(string type, int label, string more = "") =>
            $"{{'type':'{type}','label':'{words[label]}','schemaKey':'q{label}',{more}}}";
        string questions = string.Join(
            ',',
            Question("select", 2, $"'choices':[{{'label':'{words[3]}','value':1}},{{'label':'{words[4]}','value':2}}]"),
            Question("boolean", 5, "'optional':true,'default':true"),
            Question("phone", 6, "'validation':{'mask':'(999) 999-9999'}"),
            Question("text", 7, "'validation':{'length':{'minimum':3}}"),
            Question("date", 8, "'validation':{'date':{'after':'1 day from now'}}"),
            Question("number", 9, "'validation':{'numericality':{'greater_than':2.5}}"),
            Question("address", 10),
            Question("image", 11));
        await using WebHost host = await FormPosts.StartAsync(Steps(
            $"{Step(questions, $"'label':'{words[1]}'")},{Step(Ask("text", "last"))}",
            $"'language':'{language}','label':'{words[0]}'").Replace("Main", words[0]));
        IPage page = await OpenAsync($"{host.Url}/forms/f");
        foreach (string[] pair in "q6=202 555|q7=1|q8=2001-02-03|q9=1".Split('|').Select(one => one.Split('=')))
        {
            await page.Locator($"[name={pair[0]}]").FillAsync(pair[1]);
        }

        await page.Locator(".fk-primary").ClickAsync();
        await Expect(page.Locator(".fk-summary li")).ToHaveCountAsync(7);

        await Expect(page.Locator("html")).ToHaveAttributeAsync("lang", language);
        await Expect(page.Locator("html")).ToHaveAttributeAsync("dir", language == "ar" ? "rtl" : "ltr");
        string english = language == "de" ? @"\b(?:the|of|Enter|Choose|Next|from|Up to|Please|Clear)\b" : "[a-z]{2}";
        Assert.That(Regex.Matches(await page.InnerTextAsync("body"), english).Select(word => word.Value), Is.Empty);
        await AuditAsync(page, $"form-{language}");
    }

    [Test]
    public async Task A_chosen_translation_lasts_until_the_thanks([Values] bool script)
    {
        await using WebHost host = await FormPosts.StartAsync(Steps(
            $"{Step(Ask("boolean", "a"))},{Step(Ask("text", "b"))}", "'translations':{'de':{'labels':{'b':'Name'}}}"));
        IPage page = await OpenAsync($"{host.Url}/forms/f?lang=de-AT", script);
        await PressAsync(page, "Weiter");
        await SeeAsync(page, "Wählen Sie eine Antwort");
        await page.GetByLabel("Nein").CheckAsync();
        await PressAsync(page, "Weiter");
        await SeeAsync(page, "Schritt 2 von 2");
        await page.GotoAsync($"{host.Url}/forms/f");
        await page.GetByLabel("Name").FillAsync("Zoe");
        await PressAsync(page, "Absenden");

        await SeeAsync(page, "Vielen Dank");
    }
}
