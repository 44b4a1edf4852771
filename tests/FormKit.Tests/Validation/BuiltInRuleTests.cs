using System.Globalization;
using FormKit.Flows;
using FormKit.Validation;
using Microsoft.Extensions.Time.Testing;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Validation;

public class BuiltInRuleTests
{
    private const string Upload = "{'id':'u','contentType':'image/png','size':2048}";

    private static readonly FormValidationOptions AtNoon = new()
    {
        Clock = new FakeTimeProvider(new DateTimeOffset(2024, 3, 30, 11, 0, 0, TimeSpan.Zero)),
        TimeZone = "Europe/Berlin",
    };

    [TestCase("text", "'length':{'minimum':3}", "'ab'", "is too short (minimum is 3 characters)")]
    [TestCase("text", "'length':{'maximum':2}", "'👨‍👩‍👧e\\u0301'", null)]
    [TestCase("text", "'length':{'is':2}", "'abc'", "is the wrong length (should be 2 characters)")]
    [TestCase("number", "'numericality':{'greater_than':0.1}", "0.10000000000000000001", null)]
    [TestCase(
        "number",
        "'numericality':{'less_than_or_equal_to':9007199254740992}",
        "9007199254740993",
        "must be less than or equal to 9007199254740992")]
    [TestCase("number", "'numericality':{'other_than':0}", "-0.0", "must be other than 0")]
    [TestCase("number", "'numericality':{'only_integer':true}", "1.0e1", null)]
    [TestCase("number", "'numericality':{'only_integer':true}", "1.5", "must be an integer")]
    [TestCase("number", "'numericality':{'step':0.1}", "0.3", null)]
    [TestCase("number", "'numericality':{'step':0.25}", "0.3", "must be a multiple of 0.25")]
    [TestCase("number", "'numericality':{'odd':true}", "-3", null)]
    [TestCase("number", "'numericality':{'even':true}", "3", "must be even")]
    [TestCase("text", "'numericality':{'greater_than':5}", "'five'", "is not a number")]
    [TestCase("text", "'format':{'with':'^\\\\d+$'}", "'٣'", "is invalid")]
    [TestCase("text", "'format':{'with':'^a$','message':'%{attribute}!'}", "'a\\n'", "q!")]
    [TestCase("text", "'mask':'aa-999'", "'éB-12٣'", "must look like aa-999")]
    [TestCase("text", "'mask':'A*'", "'É9'", null)]
    [TestCase("text", "'email':true", "'nope'", "is not a valid email address")]
    [TestCase("boolean", "'inclusion':{'in':[true]}", "false", "is not included in the list")]
    [TestCase("text", "'exclusion':['root']", "'root'", "is reserved")]
    [TestCase("date", "'date':{'after':'1 day from now'}", "'2024-03-31'", "Date is not after 1 day from now")]
    [TestCase("date", "'date':{'on_or_before':'18 years ago'}", "'2006-03-30'", null)]
    [TestCase("datetime", "'datetime':{'after':'10 minutes ago'}", "'2024-03-30T11:50:01'", null)]
    [TestCase(
        "datetime",
        "'datetime':{'after':'10 minutes ago'}",
        "'2024-03-30T10:50:00Z'",
        "Datetime is not after 10 minutes ago")]
    [TestCase("datetime", "'datetime':{'at':'1 day from now'}", "'2024-03-31T12:00+02:00'", null)]
    [TestCase("datetime", "'datetime':{'at':'yesterday'}", "'2024-03-29T00:00'", null)]
    [TestCase("file", "'file_content_type':{'allow':['image/*']}", Upload, null)]
    [TestCase("file", "'file_content_type':{'allow':['application/pdf']}", Upload, "is not an allowed type of file")]
    [TestCase("file", "'file_size':{'maximum':'1 KB'}", Upload, "is too large (maximum is 1 KB)")]
    [TestCase("textarea", "'geometry':true", "'[]x'", "is not a valid GeoJSON geometry")]
    [TestCase("text", "'presence':{'message':'Say something'}", "null", "Say something")]
    [TestCase("text", "'presence':false,'length':{'minimum':3}", "''", null)]
    public async Task A_rule_gives_its_message(string type, string rule, string value, string? message)
    {
        Verdict verdict = await Flow.Parse(OneStep(Ask(type, "q", $"'validation':{{{rule}}}")), AtNoon)
            .TryAsync($"{{'q':{value}}}");

        Assert.That(verdict.Issues.SingleOrDefault()?.Message, Is.EqualTo(message));
    }

    [TestCase("{'kind':'wholesale','n':99}", "n:greater_than_or_equal_to")]
    [TestCase("{'kind':'retail','n':99}", "n:less_than?")]
    [TestCase("{'kind':'retail','n':9}", "")]
    public async Task A_rule_can_be_repeated_under_conditions_and_as_a_warning(string answers, string codes)
    {
        var flow = Flow.Parse(OneStep(Ask("text", "kind") + "," + Ask("number", "n", """
            'validation':{'numericality':[
              {'greater_than_or_equal_to':100,'when':{'kind':'wholesale'}},
              {'less_than':10,'when':{'kind':'retail'},'severity':'warning'}]}
            """)));

        Assert.That(await flow.CodesAsync(answers), Is.EqualTo(codes));
    }

    [TestCase("{'to':'2024-01-01T10:00Z','from':'2024-01-01T10:30+01:00'}", "")]
    [TestCase("{'to':'2024-01-01T10:00Z','from':'2024-01-01T10:00'}", "to:greater_than")]
    [TestCase("{'to':'2024-01-01T10:00Z'}", "")]
    [TestCase("{'to':'2024-01-01T10:00Z','from':'soon'}", "from:invalid_datetime")]
    public async Task Compare_orders_instants_and_waits_for_the_other_answer(string answers, string codes)
    {
        var flow = Flow.Parse(
            OneStep(
                Ask("datetime", "to", "'validation':{'compare':{'greater_than':'from'}}")
                    + ","
                    + Ask("datetime", "from", "'optional':true")));

        Assert.That(await flow.CodesAsync(answers), Is.EqualTo(codes));
    }

    [Test]
    public async Task Unique_compares_instants_not_their_spellings()
    {
        var flow = Flow.Parse(
            new FlowBuilder("F")
                .Repeat("slots", "Slots", item => item.Ask(QuestionType.DateTime, "at", "At").Unique())
                .Build());

        Assert.That(
            await flow.CodesAsync("{'slots':[{'at':'2030-01-01T10:00Z'},{'at':'2030-01-01T11:00:00+01:00'}]}"),
            Is.EqualTo("slots[1].at:taken"));
    }

    [Test]
    public async Task A_confirmation_must_match_and_is_not_kept()
    {
        var flow = Flow.Parse(OneStep(Ask("password", "pw", "'validation':{'confirmation':true}")));

        Assert.That(
            (await flow.TryAsync("{'pw':'a'}")).Issues.Single().ToString(),
            Is.EqualTo("pw_confirmation: doesn't match pw"));
        Assert.That((await flow.TryAsync("{'pw':'a','pw_confirmation':'a'}")).Answers.Text(), Is.EqualTo("{'pw':'a'}"));
    }

    [TestCase(null, "Name", "Name needs 3")]
    [TestCase("de-AT", "Vorname", "Vorname braucht 3")]
    [TestCase("fr", "Name", "trop court : 3")]
    public async Task Messages_and_labels_are_overridden_and_translated(string? culture, string label, string message)
    {
        var options = new FormValidationOptions();
        options.Messages.Set("too_short", "trop court : %{count}", "fr");
        var flow = Flow.Parse(
            OneStep("{'type':'text','label':'Name','schemaKey':'q','validation':{'length':{'minimum':3}}}", """
                'messages':{'too_short':'%{attribute} needs %{count}'},
                'translations':{'de':{'labels':{'Name':'Vorname'},'messages':{'too_short':'%{attribute} braucht %{count}'}}}
                """),
            options);

        Verdict verdict = await flow.ValidateAsync(
            Quoted("{'q':'a'}"),
            new Responder { Culture = culture is null ? null : CultureInfo.GetCultureInfo(culture) });

        Assert.That(
            verdict.Issues,
            Is.EqualTo([
                new Issue
                {
                    Field = "q",
                    Label = label,
                    Code = "too_short",
                    Message = message,
                },
            ]));
    }
}
