using FormKit.Flows;
using FormKit.Validation;

namespace FormKit.AspNetCore.Tests.Questions;

internal sealed class BuiltFormulaTests
{
    private static readonly Flow Order = Flow.Parse(new FlowBuilder("Order")
        .Formula("double", "{count} * 2")
        .Step(null, step =>
        {
            step.Number("count", "Count").Holds("{count} >= 500");
            step.Number("next", "Next").ReadOnly().DefaultFormula("{count} + 1");
            step.List("kids", "Kids", kid => kid.Text("name", "Name").Unique(), min: 2);
            step.Select("eldest", "Eldest").ChoicesFromFormula("valuesInArray({kids}, 'name')");
            step.Text("why", "Why").RequiredWhenFormula("{count} > 600");
            step.Text("who", "Who").WhenFormula("{count} > 700");
        })
        .Step(null, step => step.WhenFormula("{double} > 1600").Text("boss", "Boss"))
        .Build());

    [TestCase(499, "count:formula")]
    [TestCase(500, "")]
    [TestCase(601, "why:required")]
    [TestCase(701, "why:required who:required")]
    [TestCase(801, "why:required who:required boss:required")]
    public async Task The_builders_formulas_decide_what_is_asked_and_allowed(int count, string issues) => Assert.That(
        await Order.CodesAsync($"{{'count':{count},'kids':[{{'name':'A'}},{{'name':'B'}}],'eldest':'B'}}"),
        Is.EqualTo(issues));

    [Test]
    public async Task A_sample_meets_formula_rules_varies_its_items_and_leaves_a_read_only_answer_alone()
    {
        AnswerSet sample = await Order.SampleAnswersAsync();

        Assert.That(
            sample.Text(),
            Is.EqualTo("{'count':500,'next':501,'kids':[{'name':'Sample text'},{'name':'sample@example.com'}],"
                + "'eldest':'Sample text','why':'Sample text','double':1000}"));
    }

    [Test]
    public void A_container_cannot_end_the_flow() => Assert.That(
        () => new FlowBuilder("Form").Step(null, step => step.Section("Part", part => part.Terminal())),
        Throws.InvalidOperationException.With.Message.Contains("Only a step"));
}
