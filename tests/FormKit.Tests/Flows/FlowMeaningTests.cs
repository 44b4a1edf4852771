using System.Text.Json.Serialization;
using FormKit.Flows;
using FormKit.Validation;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Flows;

public partial class FlowMeaningTests
{
    private static readonly Flow Kids = Flow.Parse(Quoted($$"""
        {'groups':[
          {'label':'A','steps':[{{Step(Ask("number", "age", "'optional':true"))}}]},
          {'label':'Kids','repeat':{'schemaKey':'kids','max':2},'steps':[
            {{Step(Ask("number", "age", "'optional':true") + "," + Ask("text", "pin", "'virtual':true,'optional':true"))}},
            {{Step(Ask("text", "school", "'validation':{'unique':true}"), "'enabledWhen':{'age':{'$gte':6}}")}}]},
          {'label':'B','enabledWhen':{'kids.age':{'$lt':1} },'steps':[{{Step(Ask("text", "cot"))}}]}]}
        """));

    [TestCase("{}", "", "{}")]
    [TestCase("{'kids':[{'age':2,'school':'x','pin':'1','z':1}]}", "", "{'kids':[{'age':2}]}")]
    [TestCase("{'age':40,'kids':[{},{'age':3}]}", "kids[0].school:required", "{'age':40,'kids':[{},{'age':3}]}")]
    [TestCase("{'kids':[{'age':0}]}", "cot:required", "{'kids':[{'age':0}]}")]
    [TestCase("{'kids':[{'age':7,'school':'x'},{'age':8,'school':'x'}]}", "kids[1].school:taken", null)]
    [TestCase("{'kids':[{},{},{}]}", "kids:too_many", null)]
    [TestCase("{'kids':[1,{'age':'x'}]}", "kids[0]:not_an_object kids[1].age:not_a_number", "{'kids':[1,{'age':'x'}]}")]
    [TestCase("{'kids':{}}", "kids:not_a_list", null)]
    public async Task A_repeated_item_sees_itself_and_then_the_flow(string answers, string codes, string? kept)
    {
        Verdict verdict = await Kids.TryAsync(answers);

        Assert.That((verdict.Issues.Codes(), verdict.Answers.Text()), Is.EqualTo((codes, kept ?? answers)));
    }

    [TestCase("{}", "must:required", "{'a':'yes','b':'x','from':'web'}")]
    [TestCase("{'must':0,'a':'no','from':{'k':[1]},'found':1}", "", "{'a':'no','must':0,'from':{'k':[1]}}")]
    public async Task Defaults_count_in_conditions_and_a_responder_sets_only_external_variables(
        string answers,
        string codes,
        string kept)
    {
        var flow = Flow.Parse(OneStep(
            Ask("text", "a", "'default':'yes'") + "," + Ask("text", "b", "'default':'x','enabledWhen':{'a':'yes'}"),
            "'variables':{'external':{'must':{'required':true},'from':{'default':'web'}},'lookup':{'found':{}}}"));

        Verdict verdict = await flow.TryAsync(answers);

        Assert.That((verdict.Issues.Codes(), verdict.Answers.Text()), Is.EqualTo((codes, kept)));
    }

    [TestCase("{'go':'out&/?#','b':'x'}", "https://example.com/?q=out%26%2F%3F%23", false, "{'go':'out&/?#'}")]
    [TestCase("{'go':'tab','b':'x'}", "https://example.com/tab", true, "{'go':'tab','b':'x'}")]
    [TestCase("{'go':'on','b':'é'}", "/done/%C3%A9", false, "{'go':'on','b':'é'}")]
    [TestCase("{'go':'on','b':'..'}", null, null, "{'go':'on','b':'..'}")]
    public async Task Only_a_same_tab_redirect_ends_the_flow_and_answers_in_it_are_encoded(
        string answers,
        string? url,
        bool? newTab,
        string kept)
    {
        var flow = Flow.Parse(Steps(
            Step(Ask("text", "go"), """
                'redirects':[{'url':'https://example.com/?q={{go}}','enabledWhen':{'go':{'$regex':'^out'}}},
                             {'url':'https://example.com/tab','newTab':true,'enabledWhen':{'go':'tab'}}]
                """) + "," + Step(Ask("text", "b")),
            "'redirects':[{'url':'/done/{{b}}'}]"));

        Verdict verdict = await flow.TryAsync(answers);

        Assert.That(
            (verdict.Redirect?.Url, verdict.Redirect?.NewTab, verdict.Answers.Text()), Is.EqualTo((url, newTab, kept)));
    }

    [Test]
    public async Task A_redirect_that_a_link_could_point_anywhere_is_not_followed()
    {
        var flow = Flow.Parse(OneStep("", "'variables':{'external':{'back':{}}},'redirects':[{'url':'{{back}}'}]"));

        Assert.That(flow.Warnings.Single().Place, Is.EqualTo("redirects.0.url"));
        Assert.That((await flow.TryAsync("{'back':'https://elsewhere.example'}")).Redirect, Is.Null);
    }

    [TestCase("{{x | round | usd}}", "1234.5", "$1,235.00")]
    [TestCase("{{x | ceil}} {{x | floor}}", "-1.5", "-1 -2")]
    [TestCase("{{ x | capitalize }}", "'élan'", "Élan")]
    [TestCase("{{x | default \\'none\\'}}", "null", "none")]
    [TestCase("{{x | get zip}} {{x.zip}}", "{'zip':'007'}", "007 007")]
    [TestCase("{{x}}", "'{{x}} %{count}'", "{{x}} %{count}")]
    public async Task Labels_are_templates(string label, string value, string shown)
    {
        var flow = Flow.Parse(
            OneStep($"{{'type':'text','schemaKey':'q','label':'{label}'}}", "'variables':{'external':{'x':{}}}"));

        Assert.That((await flow.TryAsync($"{{'x':{value}}}")).Issues.Single().Label, Is.EqualTo(shown));
    }

    [Test]
    public async Task A_condition_that_runs_out_of_time_blocks()
    {
        var flow = Flow.Parse(
            OneStep(Ask("text", "a") + "," + Ask("text", "b", "'enabledWhen':{'a':{'$regex':'^(?=a)(a|aa)+(a+)+$'}}")));

        Assert.That(await flow.CodesAsync($"{{'a':'{new string('a', 80)}!'}}"), Is.EqualTo(":rule_timed_out"));
    }

    [Test]
    public async Task Answers_go_in_and_come_out_as_typed_objects()
    {
        var flow = Flow.Parse(
            OneStep(Ask("text", "fullName") + "," + Ask("number", "price") + "," + Ask("date", "day")));
        var order = new Order("Zoë", 0.10m, new DateOnly(2024, 2, 29));

        Verdict reflected = await flow.ValidateAsync(AnswerJson.From(order));
        Verdict generated = await flow.ValidateAsync(AnswerJson.From(order, OrderJson.Default.Order));

        Assert.That(
            new[] { reflected.Answers.As<Order>(), generated.Answers.As(OrderJson.Default.Order) },
            Is.All.EqualTo(order));
        Assert.That(reflected.Answers["price"].ToString(), Is.EqualTo("0.10"));
    }

    internal sealed record Order(string FullName, decimal Price, DateOnly Day);

    [JsonSourceGenerationOptions(System.Text.Json.JsonSerializerDefaults.Web)]
    [JsonSerializable(typeof(Order))]
    internal sealed partial class OrderJson : JsonSerializerContext;
}
