using FormKit.Flows;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Validation;

public class QuestionTypeTests
{
    private const string Choices =
        "'choices':[{'value':'a'},{'value':1},{'value':true},{'value':'off','enabledWhen':{'q0':'on'}}]";

    [TestCase("textfield", "'x'", "")]
    [TestCase("textarea", "1", "not_a_string")]
    [TestCase("password", "'\\u00a0\\t'", "required")]
    [TestCase("email", "'zoë@bücher.example'", "")]
    [TestCase("email", "'a@b'", "invalid_email")]
    [TestCase("email", "' a@example.com'", "invalid_email")]
    [TestCase("email", "'a@example.com\\n'", "invalid_email")]
    [TestCase("email", "'a..b@example.com'", "invalid_email")]
    [TestCase("phone", "'+48 (22) 555-01-00'", "")]
    [TestCase("phone", "'call me'", "invalid_phone")]
    [TestCase("url", "'HTTP://example.com/a?b#c'", "")]
    [TestCase("url", "'ftp://example.com'", "invalid_url")]
    [TestCase("url", "'https:example.com'", "invalid_url")]
    [TestCase("number", "12345678901234567890.123456789012345678901", "")]
    [TestCase("number", "1e400", "out_of_range")]
    [TestCase("date", "'2024-2-9'", "invalid_date")]
    [TestCase("date", "'2024-02-09T00:00'", "invalid_date")]
    [TestCase("datetime", "'2024-01-15T14:30'", "")]
    [TestCase("datetime", "'2024-01-15T14:30:00.123456789+05:30'", "")]
    [TestCase("datetime", "'2024-01-15T24:30'", "invalid_datetime")]
    [TestCase("datetime", "'0001-01-01T00:00+14:00'", "invalid_datetime")]
    [TestCase("checkbox", "false", "")]
    [TestCase("confirm", "false", "accepted")]
    [TestCase("address", "{'address_1':'1 Main','city':'X','postal_code':'1'}", "")]
    [TestCase("address", "{'raw':'1 Main, X','lat':1.5}", "")]
    [TestCase("address", "{'address_1':'1 Main','city':' ','postal_code':'1'}", "invalid_address")]
    [TestCase("file", "'https://example.com/a.pdf'", "")]
    [TestCase("file", "'/etc/passwd'", "invalid_file")]
    [TestCase("image", "'https://example.com/a.pdf'", "file_content_type")]
    [TestCase("signature", "'data:image/png;base64,AAAA'", "")]
    [TestCase("location", "{'type':'Point','coordinates':[13.4,52.5]}", "")]
    [TestCase("location", "{'type':'Point','coordinates':[13.4,95]}", "invalid_geometry")]
    [TestCase("location", "{'type':'Blob'}", "invalid_geometry")]
    public async Task An_answer_must_have_the_type_of_its_question(string type, string value, string code) =>
        Assert.That(
            await Flow.Parse(OneStep(Ask(type, "q"))).CodesAsync($"{{'q':{value}}}"), Is.EqualTo(Expected(code)));

    [TestCase("radio", "", "1.0", "")]
    [TestCase("select", "'options':{'dynamic':true},", "'z'", "invalid_choice")]
    [TestCase("select", "", "'1'", "invalid_choice")]
    [TestCase("select", "", "'\\u0061'", "")]
    [TestCase("select", "", "'off'", "invalid_choice")]
    [TestCase("select", "'options':{'multiSelect':true},", "['a',1,true]", "")]
    [TestCase("select", "'options':{'multiSelect':true},", "[1,1.0]", "repeated_choice")]
    [TestCase("select", "'options':{'multiSelect':true},", "'a'", "not_a_list")]
    [TestCase("select", "'options':{'multiSelect':true},'validation':{'length':{'minimum':2}},", "['a']", "too_few")]
    [TestCase("selectboxes", "", "{'a':true,'off':false}", "")]
    [TestCase("selectboxes", "", "{'off':true}", "invalid_choice")]
    [TestCase("selectboxes", "", "{'z':false}", "invalid_choice")]
    [TestCase("selectboxes", "", "{'a':1}", "not_a_boolean")]
    [TestCase("selectboxes", "'validation':{'length':{'maximum':1}},", "{'a':true,'1':true}", "too_many")]
    public async Task A_pick_must_be_an_enabled_choice_of_the_same_JSON_type(
        string type,
        string more,
        string value,
        string code)
    {
        var flow = Flow.Parse(OneStep(Ask("text", "q0", "'optional':true") + "," + Ask(type, "q", more + Choices)));

        Assert.That(await flow.CodesAsync($"{{'q':{value}}}"), Is.EqualTo(Expected(code)));
    }

    [TestCase("'subQuestions':ROWS")]
    [TestCase("'options':{'subQuestions':ROWS}")]
    public async Task A_grids_rows_are_top_level_answers_that_share_its_choices(string rows)
    {
        rows = rows.Replace(
            "ROWS",
            $"[{{'label':'A','schemaKey':'a'}},{Ask("select", "b", "'options':{'multiSelect':true},'enabledWhen':{'a':1}")}]",
            StringComparison.Ordinal);
        var flow = Flow.Parse(
            OneStep($"{{'type':'grid','label':'Rate','choices':[{{'value':1}},{{'value':2}}],{rows}}}"));

        Assert.That(await flow.CodesAsync("{'a':1,'b':[1,2]}"), Is.Empty);
        Assert.That(await flow.CodesAsync("{'a':1,'b':[3]}"), Is.EqualTo("b:invalid_choice"));
        Assert.That((await flow.TryAsync("{'a':2,'b':[3]}")).Answers.Text(), Is.EqualTo("{'a':2}"));
    }

    private static string Expected(string code) => code.Length == 0 ? "" : $"q:{code}";
}
