using FormKit.Flows;
using FormKit.Flows.Content;
using FormKit.Validation;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Flows;

public class RichQuestionTests
{
    private const string Choices =
        "'choices':[{'value':'a'},{'value':'b'},{'value':'off','enabledWhen':{'$formula':'false'}},"
        + "{'value':'none','exclusive':true}]";

    private const string Several = Choices + ",'options':{'multiSelect':true,'other':true}";

    [TestCase("rating", "", "5", "")]
    [TestCase("rating", "", "0", "greater_than_or_equal_to")]
    [TestCase("rating", "'options':{'min':0,'max':10}", "11", "less_than_or_equal_to")]
    [TestCase("rating", "", "2.5", "not_an_integer")]
    [TestCase("rating", "", "'3'", "not_a_number")]
    [TestCase("slider", "", "1e400", "less_than_or_equal_to")]
    [TestCase("slider", "'options':{'max':1,'step':0.1}", "0.3", "")]
    [TestCase("slider", "'options':{'max':1,'step':0.1}", "0.35", "step")]
    [TestCase("slider", "'options':{'min':1,'max':9,'step':2}", "3", "")]
    [TestCase("slider", "'options':{'min':1,'max':9,'step':2}", "4", "inclusion")]
    [TestCase("time", "", "'23:59:59'", "")]
    [TestCase("time", "", "'9:30'", "invalid_time")]
    [TestCase("time", "", "'24:00'", "invalid_time")]
    [TestCase("time", "", "'09:30\\n'", "invalid_time")]
    [TestCase("ranking", Choices, "['none','b','a']", "")]
    [TestCase("ranking", Choices, "['b','a']", "incomplete_ranking")]
    [TestCase("ranking", Choices, "['none','b','a','off']", "invalid_choice")]
    [TestCase("ranking", Choices, "['a','a','b']", "repeated_choice")]
    [TestCase("select", Several, "['a','mine']", "")]
    [TestCase("select", Several, "['none']", "")]
    [TestCase("select", Several, "['none','mine']", "exclusive_choice")]
    [TestCase("select", Several, "['mine','yours']", "invalid_choice")]
    [TestCase("select", Several, "['off']", "invalid_choice")]
    [TestCase("select", Several, "[' ']", "invalid_choice")]
    [TestCase("select", Choices + ",'options':{'other':true}", "'mine'", "")]
    [TestCase("select", Choices + ",'options':{'other':true}", "7", "invalid_choice")]
    [TestCase("select", Choices + ",'options':{'valueKey':'value'}", "{'value':'a','comment':'x'}", "")]
    [TestCase("select", Choices + ",'options':{'valueKey':'value'}", "{'value':'z'}", "invalid_choice")]
    [TestCase("select", "'options':{'dynamic':{'formula':'[1, 1 + 1]'}}", "2", "")]
    [TestCase("select", "'options':{'dynamic':{'formula':'[1, 1 + 1]'}}", "3", "invalid_choice")]
    [TestCase("selectboxes", Choices, "{'a':true,'none':true}", "exclusive_choice")]
    [TestCase("selectboxes", Choices, "{'a':false,'none':true}", "")]
    [TestCase("text", "'options':{'anyValue':true}", "5", "")]
    [TestCase("text", "'options':{'anyValue':true}", "[5]", "not_a_string")]
    [TestCase("json", "", "{'any':[1]}", "")]
    [TestCase("file", "", "{'name':'a.pdf','content':'data:application/pdf;base64,AAAA'}", "invalid_file")]
    [TestCase("file", "'options':{'valueKey':'content'},'validation':{'file_content_type':'.pdf'}", "{'name':'A.PDF','content':'data:;base64,AAAA'}", "")]
    [TestCase("file", "'options':{'valueKey':'content'},'validation':{'file_size':2}", "{'content':'data:a/b;base64,AAAA'}", "file_too_large")]
    public async Task An_answer_must_fit_its_type(string type, string more, string answer, string code) =>
        Assert.That(
            await Flow.Parse(OneStep(Ask(type, "q", more))).CodesAsync($"{{'q':{answer}}}"),
            Is.EqualTo(code.Length == 0 ? "" : $"q:{code}"));

    [TestCase("rating", "'options':{'min':6}", "options: 'min' is above 'max'")]
    [TestCase("rating", "'options':{'max':500}", "options: A rating has at most 101 values")]
    [TestCase("rating", "'options':{'style':'hearts'}", "options: 'style' is either")]
    [TestCase("slider", "'options':{'step':0}", "options: 'step' must be above zero")]
    [TestCase("computed", "", "formula: 'formula' is required")]
    [TestCase("list", "", "questions: 'questions' is required")]
    [TestCase("list", "'questions':[],'options':{'min':3,'max':2}", "options: 'min' is above 'max'")]
    [TestCase("select", "'choices':[{'value':1,'image':'javascript:x'}]", "choices.0.image: warning: This picture is not shown")]
    public void A_wrong_setting_is_a_problem(string type, string more, string problem) =>
        Assert.That(
            Flow.Check(OneStep(Ask(type, "q", more))).Single().ToString(),
            Does.StartWith($"groups.0.steps.0.questions.0.{problem}"));

    [Test]
    public void A_flow_that_used_the_new_names_for_its_own_ends_still_loads_and_keeps_them()
    {
        string json = OneStep(Ask(
            "select", "q", "'readOnly':'no','formula':{},'questions':3,'options':{'min':'x','other':'Else'},'choices':[{'value':1,'image':{'id':7}}]"));

        Question question = Flow.Parse(FlowContent.Parse(json)).Content.Groups[0].Steps[0].Questions[0];

        Assert.That(
            Flow.Check(json).Select(problem => problem.Severity), Is.Not.Empty.And.All.EqualTo(IssueSeverity.Warning));
        Assert.That(question.Extra!.Keys, Is.EquivalentTo((string[])["readOnly", "formula", "questions"]));
        Assert.That(question.Options!.Extra!.Keys, Is.EquivalentTo((string[])["min", "other"]));
    }

    [TestCase("{'plan':'gold','code':'X','blank':'x'}", "{'plan':'free','code':'X'}")]
    [TestCase("{}", "{'plan':'free'}")]
    public async Task A_read_only_question_keeps_its_default_or_its_prefilled_value(string answers, string kept)
    {
        var flow = Flow.Parse(OneStep(
            $"{Ask("text", "plan", "'readOnly':true,'default':'free'")},{Ask("text", "code", "'readOnly':true")},{Ask("text", "blank", "'readOnly':true")}",
            "'variables':{'external':{'code':{}}}"));

        Verdict verdict = await flow.TryAsync(answers);

        Assert.That((verdict.Issues.Codes(), verdict.Answers.Text()), Is.EqualTo(("", kept)));
    }
}
