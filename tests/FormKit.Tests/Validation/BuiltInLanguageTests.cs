using System.Globalization;
using System.Text.RegularExpressions;
using FormKit.Flows;
using FormKit.Validation;
using FormKit.Validation.Wording;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Validation;

public class BuiltInLanguageTests
{
    private static readonly string[] Shipped =
        "ar cs da de en es fi fr he hi it ja ko nb nl pl pt-BR ru sv tr zh-Hans".Split(' ');

    private static readonly long[] Counts = [.. Enumerable.Range(0, 200), 1_000_000];

    [Test]
    public void The_languages_are_those_that_the_manual_lists() =>
        Assert.That(BuiltInLanguage.All.Select(language => language.Name), Is.EquivalentTo(Shipped));

    [Test]
    public void Every_code_has_a_sentence() =>
        Assert.That(DefaultMessages.ByCode.Keys.Except(BuiltInLanguage.English.Texts.Keys), Is.Empty);

    [TestCaseSource(nameof(Shipped))]
    public void A_language_has_every_text_with_its_plural_forms_and_placeholders(string name)
    {
        var (own, english) = (BuiltInLanguage.Find(name)!.Texts, BuiltInLanguage.English.Texts);
        ILookup<string, long> counts = Counts.ToLookup(count => PluralForms.Of(name, count));
        Assert.That(own.Keys, Is.EquivalentTo(english.Keys));

        using IDisposable all = Assert.EnterMultipleScope();
        foreach ((string key, Dictionary<string, string> forms) in own)
        {
            IEnumerable<string> needed = english[key].Count == 1 ? [] : counts.Select(form => form.Key);
            Assert.That(forms.Keys, Is.EquivalentTo(needed.Union(["other"])), key);
            foreach ((string form, string text) in forms)
            {
                // A form that stands for one number may spell it out.
                string spelled = forms.Count > 1 && counts[form].Count() == 1 ? "%{count}" : "";
                Assert.That(text, Does.Match(@"\S"), key);
                Assert.That(
                    PlaceholdersOf(text + spelled), Is.EquivalentTo(PlaceholdersOf(english[key]["other"])), key);
            }
        }
    }

    [TestCase("ar", "zero one two few many many many many other other")]
    [TestCase("cs", "other one few other other other other other other other")]
    [TestCase("fr", "one one other other other other other other other many")]
    [TestCase("he", "other one two other other other other other other other")]
    [TestCase("pl", "many one few many many many many few many many")]
    [TestCase("ru", "many one few many many many one few one many")]
    public void Plural_forms_follow_CLDR(string language, string forms)
    {
        long[] counts = [0, 1, 2, 5, 11, 12, 21, 22, 101, 1_000_000];
        Assert.That(string.Join(' ', counts.Select(count => PluralForms.Of(language, count))), Is.EqualTo(forms));
    }

    [TestCase("de-AT", "de")]
    [TestCase("DE_ch", "de")]
    [TestCase("pt", "pt-BR")]
    [TestCase("zh-CN", "zh-Hans")]
    [TestCase("no", "nb")]
    [TestCase("el", null)]
    public void A_tag_finds_its_nearest_language(string tag, string? name) =>
        Assert.That(BuiltInLanguage.Find(tag)?.Name, Is.EqualTo(name));

    [TestCase("en", "text", "'length':{'minimum':3}", "'a'", "is too short (minimum is 3 characters)")]
    [TestCase("ar", "text", "'length':{'minimum':2}", "'a'", "أدخل ما لا يقل عن حرفين")]
    [TestCase("ar", "text", "'length':{'minimum':3}", "'a'", "أدخل ما لا يقل عن 3 أحرف")]
    [TestCase("ar", "text", "'mask':'99 999'", "'a'", "أدخل الإجابة بالصيغة \u206899\u00A0999\u2069")]
    [TestCase("ja", "text", "'length':{'minimum':3}", "'a'", "3文字以上で入力してください")]
    [TestCase("de", "boolean", "", "null", "Wählen Sie eine Antwort")]
    [TestCase("de", "text", "'mask':'9.9'", "'a'", "Verwenden Sie das Format 9.9")]
    [TestCase("de", "number", "'numericality':{'less_than':2.5}", "3", "Geben Sie eine Zahl unter 2,5 ein")]
    [TestCase("de", "date", "", "'85-01-03'", "Geben Sie das Jahr mit vier Ziffern ein")]
    [TestCase("de", "date", "'date':{'after':'2030-03-01'}", "'2001-01-01'", "Geben Sie ein Datum nach Freitag, 1. März 2030 ein")]
    [TestCase("de", "text", "'format':{'with':'^b','message':'Mit b'}", "'a'", "Mit b")]
    public async Task A_flows_language_words_its_messages(
        string language,
        string type,
        string rules,
        string answer,
        string message)
    {
        var flow = Flow.Parse(OneStep(Ask(type, "q", $"'validation':{{{rules}}}"), $"'language':'{language}'"));

        Assert.That((await flow.TryAsync($"{{'q':{answer}}}")).Issues.Single().Message, Is.EqualTo(message));
    }

    [TestCase(null, "Name", "Fehlt")]
    [TestCase("de-AT", "Name", "Fehlt")]
    [TestCase("ja-JP", "名前", "回答を入力してください")]
    [TestCase("el", "Όνομα", "Λείπει")]
    [TestCase("th", "Name", "Fehlt")]
    public async Task A_builder_adds_translations(string? culture, string label, string message)
    {
        var flow = Flow.Parse(new FlowBuilder("Form")
            .Language("de")
            .Message("required", "Fehlt")
            .Translate("ja", texts => texts.Label("Name", "名前"))
            .Translate("el", texts => texts.Label("Name", "Όνομα").Message("required", "Λείπει"))
            .Step(null, step => step.Text("name", "Name"))
            .Build());
        var responder = new Responder { Culture = culture is null ? null : CultureInfo.GetCultureInfo(culture) };

        Issue issue = (await flow.ValidateAsync("{}", responder)).Issues.Single();

        Assert.That((issue.Label, issue.Code, issue.Message), Is.EqualTo((label, "required", message)));
    }

    [TestCase("German", "is no language tag")]
    [TestCase("el", "has no texts in 'el'")]
    public void A_language_that_cannot_be_served_is_reported(string language, string problem) => Assert.That(
        Flow.Check(OneStep(Ask("text", "q"), $"'language':'{language}'")).Single().Message, Does.Contain(problem));

    private static string[] PlaceholdersOf(string text) =>
        [.. Regex.Matches(text, @"%\{[^}]*\}").Select(match => match.Value).Distinct()];
}
