using System.Text.Json.Nodes;
using FormKit.Flows;
using FormKit.Flows.Content;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Flows;

public class FlowContentTests
{
    private const string First = "groups.0.steps.0.questions.0";

    private static IEnumerable<TestCaseData> Faults =>
        [
            new("{", "line 1, column 2", "malformed"),
            new("[]", "(root)", "Expected an object"),
            new("{}", "groups", "is required"),
            new(OneStep("{'type':'text','schemaKey':'a'}"), $"{First}.label", "is required"),
            new(OneStep("{'type':'text','label':'A'}"), $"{First}.schemaKey", "is required"),
            new(OneStep(Ask("numbr", "a")), $"{First}.type", "Did you mean 'number'?"),
            new(OneStep(Ask("select", "a")), $"{First}.choices", "needs 'choices'"),
            new(OneStep(Ask("text", "a", "'optional':'yes'")), $"{First}.optional", "Expected true or false"),
            new(
                OneStep(Ask("text", "a", "'enabledWhen':{'b':1}") + "," + Ask("text", "b")),
                $"{First}.enabledWhen",
                "before it is asked"),
            new(OneStep(Ask("text", "a", "'enabledWhen':{'a':1}")), $"{First}.enabledWhen", "before it is asked"),
            new(
                OneStep("{'type':'informational','label':'{{nmae}}'}," + Ask("text", "name")),
                $"{First}.label",
                "Did you mean 'name'?"),
            new(
                OneStep("{'type':'informational','label':'{{x | shout}}'}", "'variables':{'external':{'x':{}}}"),
                $"{First}.label",
                "no template function"),
            new(
                OneStep(Ask("text", "a") + "," + Ask("text", "a")),
                "groups.0.steps.0.questions.1.schemaKey",
                $"already used at {First}"),
            new(OneStep(Ask("text", "a"), "'variables':{'lookup':{'a':{}}}"), "variables.lookup.a", "already used"),
            new(Steps("{'id':'s','questions':[]},{'id':'s','questions':[]}"), "groups.0.steps.1.id", "already used"),
            new(OneStep(Ask("text", "a", "'enabledWhen':{'$where':'1'}")), $"{First}.enabledWhen.$where", "$where"),
            new(
                OneStep(Ask("text", "a", "'validation':{'lenght':{'is':1}}")),
                $"{First}.validation.lenght",
                "Did you mean 'length'?"),
            new(
                OneStep(Ask("text", "a", "'validation':{'format':'('}")),
                $"{First}.validation.format.with",
                "not valid"),
            new(
                OneStep(Ask("date", "a", "'validation':{'date':{'after':'soon'}}")),
                $"{First}.validation.date.after",
                "is no date"),
            new(OneStep(Ask("text", "a", "'validators':['gone']")), $"{First}.validators.0", "No validator or rule"),
            new(OneStep("", "'timeZone':'Mars/Olympus'"), "timeZone", "no time zone"),
            new(OneStep("", "'redirects':[{'url':'JavaScript:alert(1)'}]"), "redirects.0.url", "must start with"),
            new(OneStep("", "'variables':{'calculated':{'x':'() => 1'}}"), "variables.calculated.x", "AddScripting()"),
            new(
                OneStep("", "'variables':{'api':{'x':{'apiUrl':'https://example.com'}}}"),
                "variables.api.x",
                "AddHttp()"),
            new(
                Quoted("{'groups':[{'label':'G','repeat':{'schemaKey':'k','min':3,'max':2},'steps':[]}]}"),
                "groups.0.repeat",
                "above 'max'"),
        ];

    [Test]
    public void Content_round_trips_with_its_unknown_properties_nulls_aliases_and_digits()
    {
        string written = FlowContent.Parse(Everything.Json).ToJson();

        Assert.That(JsonNode.DeepEquals(JsonNode.Parse(written), JsonNode.Parse(Everything.Json)), written);
        Assert.That(written, Does.Contain("2.50"));
        Assert.That(Flow.Check(written), Is.Empty);
    }

    [Test]
    public void Variables_round_trip_in_their_short_and_long_forms()
    {
        string json = Quoted("""
            {'groups':[],'variables':{'calculated':{'a':'() => 1','b':{'source':'() => 2'}},
             'api':{'c':{'apiUrl':{'template':'https://x.example'},'mapperFn':'x => x','timeoutSeconds':2,'onFailure':'ignore'}}}}
            """);

        Assert.That(JsonNode.DeepEquals(JsonNode.Parse(FlowContent.Parse(json).ToJson()), JsonNode.Parse(json)));
    }

    [Test]
    public void A_wrapper_comments_and_trailing_commas_change_nothing() => Assert.That(
        FlowContent.Parse($"// exported\n{{\"label\":\"x\",\"flowContent\":{Everything.Json},/* end */}}").ToJson(),
        Is.EqualTo(FlowContent.Parse(Everything.Json).ToJson()));

    [TestCaseSource(nameof(Faults))]
    public void A_problem_names_its_place(string json, string place, string message)
    {
        Problem problem = Flow.Check(json).Single();

        Assert.That((problem.Place, problem.Severity), Is.EqualTo((place, IssueSeverity.Error)));
        Assert.That(problem.Message, Does.Contain(message));
    }

    [Test]
    public void All_problems_come_at_once()
    {
        string json = OneStep("{'type':'text','schemaKey':'a','enabledWhen':{'gone':1}},7," + Ask("text", "a"));

        Assert.That(
            Assert.Throws<DefinitionException>(() => Flow.Parse(json))!.Problems.Select(problem => problem.Place[27..]),
            Is.EquivalentTo(["0.label", "0.enabledWhen", "1", "2.schemaKey"]));
    }

    [TestCase("'enabledwhen':{}", "Did you mean 'enabledWhen'?")]
    [TestCase("'validation':{'format':'a\\\\Z'}", "the letter Z")]
    [TestCase("'default':5", "The default must be text.")]
    public void What_looks_like_a_slip_is_a_warning(string property, string message) =>
        Assert.That(Flow.Parse(OneStep(Ask("text", "a", property))).Warnings.Single().Message, Does.Contain(message));

    [Test]
    public async Task The_builder_writes_the_same_content_as_JSON()
    {
        FlowContent content = new FlowBuilder("Order")
            .TimeZone("Europe/Berlin")
            .External("source", defaultValue: "web")
            .Step("You", step =>
            {
                step.Text("name", "Name")
                    .Length(max: 80)
                    .Matches("^\\S", "must not start with a space")
                    .Help("In full");
                step.Email("email", "Email").Unique();
                step.Boolean("gift", "A gift?").Default(false);
                step.Ask(QuestionType.TextArea, "card", "Card").When("gift", true).Optional();
                step.Grid("Rate", ("speed", "Speed")).Choice(1, "Poor").Choice(2, "Good");
                step.SavePoint().Redirect("https://example.com/gift", """{"gift": true}""", newTab: true);
            })
            .Repeat("lines", "Lines", min: 1, build: item =>
            {
                item.Select("size", "Size", "S", "M").Multiple();
                item.Number("count", "Count").Range(1, 9, step: 1).Rule("numericality", """{"other_than": 4}""");
            })
            .Step(null, step => step.Terminal().When("""{"gift": false}""").Info("Thanks, {{name}}"))
            .Build();

        Assert.That(Flow.Check(content), Is.Empty);
        await TestSupport.Snapshot.MatchAsync(content.ToJson());
    }
}
