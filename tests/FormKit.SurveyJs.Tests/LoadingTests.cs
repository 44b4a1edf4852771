using System.Globalization;
using System.Text;
using FormKit.Flows;
using FormKit.Flows.Content;
using FormKit.Submissions;
using FormKit.Validation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using static FormKit.SurveyJs.Tests.Surveys;

namespace FormKit.SurveyJs.Tests;

public class LoadingTests
{
    private static readonly string Simple = Page("{'type':'text','name':'név','isRequired':true,'width':'50%'}");

    [TestCase("'visibleIf':'isVip({q})'", "elements.0.visibleIf: Column 1: No function is named 'isVip'.")]
    [TestCase("'visibleIf':'isNumber({q})'", "elements.0.visibleIf: Column 1: No function is named 'isNumber'.")]
    [TestCase("'enableIf':'{q} ='", "elements.0.enableIf: Column 6: Expected a value")]
    [TestCase("'visibleIf':'{pageno} > 1'", "elements.0.visibleIf: Column 1: Only the browser knows 'pageno'.")]
    [TestCase("'validators':[{'type':'iban'}]", "elements.0.validators.0: This validator is not one of SurveyJS's own")]
    [TestCase("'validators':[{'type':'regex','regex':'('}]", "elements.0.validators.0: ")]
    [TestCase("'maskType':'iban'", "elements.0.maskType: 'iban' is not one of SurveyJS's own masks.")]
    [TestCase("'bindings':{'max':'n'}", "elements.0.bindings: ")]
    [TestCase("'visibleIf':'{role} = 1'", "elements.0.visibleIf: warning: No question or calculated value is named 'role'.")]
    [TestCase("'visibleIf':'not({q})'", "elements.0.visibleIf: warning: Column 1: SurveyJS has no 'not'")]
    [TestCase("'isRequierd':true", "elements.0.isRequierd: warning: 'isRequierd' is not used.")]
    public void Nothing_is_ignored_silently_and_a_problem_names_its_place_in_the_definition(string more, string problem) =>
        Assert.That(Problems(Page($"{{'type':'text','name':'q',{more}}}")).Single(), Does.StartWith(problem));

    [TestCase("{'type':'map','name':'m','zoom':3}", "elements.0.type: warning: 'map' is not one of SurveyJS's own types")]
    [TestCase("{'type':'text'}", "elements.0.name: This question has no 'name'")]
    [TestCase("7", "elements.0: warning: This element has no 'type'")]
    [TestCase("{'type':'dropdown','name':'d'}", "elements.0: warning: The definition does not list all of this question's choices")]
    [TestCase("{'type':'dropdown','name':'d','choicesFromQuestion':'d'}", "elements.0.choicesFromQuestion: ")]
    [TestCase("{'type':'dropdown','name':'d','choicesByUrl':{'url':'/towns'}}", "elements.0.choicesByUrl.url: The server cannot tell")]
    [TestCase("{'type':'html','html':'x','visibleIf':'isVip()'}", "elements.0.visibleIf: warning: Column 1: No function")]
    [TestCase("{'type':'expression','name':'e','expression':'{e} + 1'}", "elements.0: Column 1: The question depends on itself")]
    public void An_element_that_cannot_be_checked_is_reported(string element, string problem) =>
        Assert.That(Problems(Page(element)).Single(), Does.StartWith(problem));

    [Test]
    public void A_type_that_holds_itself_is_refused_rather_than_unfolded_for_ever() =>
        Assert.That(
            () => Load(Page("{'type':'x','name':'a'}"), types =>
                types.AddType("x", Written("{'elementsJSON':[{'type':'x','name':'a'},{'type':'x','name':'b'}]}"))),
            Throws.TypeOf<DefinitionException>().With.Message.Contains("levels deep"));

    [Test]
    public void Without_the_package_a_definition_is_refused_with_the_way_to_mend_that() =>
        Assert.That(Flow.Check(Simple).Single().Message, Does.Contain("AddSurveyJs()"));

    [Test]
    public async Task A_definition_loads_as_people_save_it()
    {
        byte[] file = [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes($"// Ours\r\n{Simple}\r\n")];

        Assert.That(await Flow.Parse(file, new FormValidationOptions().AddSurveyJs()).CodesAsync("{}"),
            Is.EqualTo("név:required"));
    }

    [Test]
    public void Html_becomes_text_and_a_name_in_braces_becomes_a_placeholder()
    {
        Flow flow = Load(Page("""
            {'type':'text','name':'who'},
            {'type':'html','html':'<h1>Hi {who}</h1><script>x()</script><p>A &amp; <b>B</b> {{c}} {nobody}</p>'}
            """));

        Assert.That(
            flow.Content.Groups[0].Steps[0].Questions[1].Label!.Replace("\u200B", "", StringComparison.Ordinal),
            Is.EqualTo("Hi {{who}}\n\nA & B {{c}} {nobody}"));
    }

    [TestCase("en", "Name: Tell us")]
    [TestCase("de-AT", "Ihr Name: Bitte angeben")]
    public async Task Localised_titles_and_messages_follow_the_responder(string culture, string expected)
    {
        Flow flow = Load(Page("""
            {'type':'text','name':'q','isRequired':true,'title':{'default':'Name','de':'Ihr Name'},
             'requiredErrorText':{'default':'Tell us','de':'Bitte angeben'}}
            """));

        Issue issue =
            (await flow.ValidateAsync("{}", new Responder { Culture = new CultureInfo(culture) })).Issues.Single();

        Assert.That($"{issue.Label}: {issue.Message}", Is.EqualTo(expected));
    }

    [Test]
    public async Task A_conversion_works_without_the_package_and_says_what_it_left_out()
    {
        var conversion = SurveyJsConversion.From(Simple);

        Assert.That(await Flow.Parse(conversion.Content!.ToJson()).CodesAsync("{}"), Is.EqualTo("név:required"));
        Assert.That(conversion.Content.SurveyJs, Is.Null);
        Assert.That(conversion.Problems.Single().ToString(),
            Does.StartWith("elements.0.width: warning: 'width' is not carried over."));
    }

    [Test]
    public async Task A_declared_definition_is_published_with_its_original_and_takes_submissions()
    {
        await using ServiceProvider host = new ServiceCollection().AddFormKit().UseInMemoryStore().AddSurveyJs()
            .AddFlow("f", Simple).Services.BuildServiceProvider();

        SubmitResult result =
            await host.GetRequiredService<FormService>().SubmitAsync("f", Written("{'név':'Zoë','x':1}"));
        FlowContent content = (await host.GetRequiredService<FlowCatalog>().GetHistoryAsync("f")).Single().Content;

        Assert.That(result.Answers["név"].AsString(), Is.EqualTo("Zoë"));
        Assert.That(
            content.SurveyJs!.Value.GetProperty("elements")[0].GetProperty("width").GetString(), Is.EqualTo("50%"));
    }

    [TestCase(true, "{'land':'at','town':'GRZ'}", "")]
    [TestCase(true, "{'land':'at','town':'Graz'}", "town:invalid_choice")]
    [TestCase(false, "{'land':'at','town':'GRZ'}", "town:rule_failed town:invalid_choice")]
    public async Task Choices_from_a_URL_are_fetched_through_the_address_guard(
        bool allowed, string answers, string codes)
    {
        await using LoopbackServer server = await LoopbackServer.StartAsync();
        server.ReplyWith(200, Written("{'data':{'all':[{'title':'Graz','ids':{'code':'GRZ'}}]}}"));
        await using ServiceProvider host = new ServiceCollection().AddFormKit()
            .AddHttp(http => http.Allow(allowed ? [LoopbackServer.Host] : []))
            .AddSurveyJs(options => options.BaseUrl = server.Url)
            .Services.BuildServiceProvider();
        string definition = Page("""
            {'type':'text','name':'land'},
            {'type':'dropdown','name':'town','choicesByUrl':{'url':'/towns/{land}','path':'data;all','valueName':'ids.code'}}
            """);

        var flow = Flow.Parse(definition, host.GetRequiredService<IOptions<FormValidationOptions>>().Value);

        Assert.That(await flow.CodesAsync(answers), Is.EqualTo(codes));
        Assert.That(server.Requests.Select(request => request.Url.AbsolutePath),
            Is.EqualTo(allowed ? ["/towns/at"] : (string[])[]));
    }
}
