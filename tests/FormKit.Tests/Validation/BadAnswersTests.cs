using System.Text;
using FormKit.Flows;
using FormKit.Validation;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Validation;

public class BadAnswersTests
{
    private static readonly string Source = OneStep(Ask("text", "a"), "'variables':{'external':{'any':{}}}");

    private static IEnumerable<Encoding> Encodings =>
        [
            new UTF8Encoding(true),
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.UTF32,
            new UnicodeEncoding(false, false),
        ];

    [TestCase("", "is empty")]
    [TestCase("[]", "must be a JSON object")]
    [TestCase("{'a':'x'", "line 1, column 9")]
    [TestCase("{'a':'x',}", "malformed")]
    [TestCase("{'a':'x'} {}", "malformed")]
    [TestCase("{'a':01}", "malformed")]
    [TestCase("{'a':'x','\\u0061':'y'}", "'a' appears twice")]
    [TestCase("{'z':1,'z':2}", "'z' appears twice")]
    [TestCase("{'z':[{'k':1,'k':2}]}", "'k' appears twice")]
    [TestCase("{'a':'\\ud800'}", "surrogate")]
    [TestCase("{'z':['\\uDC00x']}", "surrogate")]
    [TestCase("{'\\ud800':1}", "surrogate")]
    public async Task Malformed_answers_are_refused_whole(string answers, string reason)
    {
        Verdict verdict = await Flow.Parse(Source).TryAsync(answers);

        Assert.That((verdict.IsReadable, verdict.IsValid, verdict.Answers.Text()), Is.EqualTo((false, false, "{}")));
        Assert.That(verdict.Issues.Single().Message, Does.Contain(reason));
    }

    [Test]
    public async Task A_lone_surrogate_in_a_string_and_a_legacy_code_page_are_refused()
    {
        var flow = Flow.Parse(Source);

        Assert.That(
            (await flow.TryAsync("{'a':'" + '\ud800' + "'}")).Issues.Single().Message, Does.Contain("surrogate"));
        Assert.That(
            (await flow.ValidateAsync(Encoding.Latin1.GetBytes(Quoted("{'a':'é'}")))).Issues.Single().Message,
            Does.Contain("0xE9"));
    }

    [TestCase(null, 64, true)]
    [TestCase(null, 65, false)]
    [TestCase(null, 400_000, false)]
    [TestCase(200, 200, true)]
    [TestCase(3, 4, false)]
    public async Task Nesting_has_a_limit(int? limit, int depth, bool readable)
    {
        var flow = Flow.Parse(Source, limit is null ? null : new() { MaxDepth = limit.Value });

        Verdict verdict = await flow.TryAsync(
            $"{{'a':'x','any':{new string('[', depth - 1)}1{new string(']', depth - 1)}}}");

        Assert.That(
            verdict.Issues.SingleOrDefault()?.Message,
            readable ? Is.Null : Does.Contain($"more than {limit ?? 64} levels"));
    }

    [TestCase(null, 1024 * 1024, "")]
    [TestCase(null, (1024 * 1024) + 1, ":too_large")]
    [TestCase(100, 101, ":too_large")]
    public async Task Size_has_a_limit(int? limit, int size, string codes)
    {
        var flow = Flow.Parse(Source, limit is null ? null : new() { MaxAnswerBytes = limit.Value });

        Assert.That(await flow.CodesAsync($"{{'a':'{new string('x', size - 8)}'}}"), Is.EqualTo(codes));
    }

    [TestCaseSource(nameof(Encodings))]
    public async Task A_flow_and_answers_in_any_Unicode_encoding_read_the_same(Encoding encoding)
    {
        byte[] Save(string text) => [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];

        Verdict verdict = await Flow.Parse(Save(Source)).ValidateAsync(Save(Quoted("{'a':'Zoë 🚒'}\r\n")));

        Assert.That((verdict.IsValid, verdict.Answers["a"].AsString()), Is.EqualTo((true, "Zoë 🚒")));
    }

    [Test]
    public async Task An_option_refuses_unknown_keys() => Assert.That(
        await Flow.Parse(Source, new() { RefuseUnknownKeys = true }).CodesAsync("{'a':'x','admin':true}"),
        Is.EqualTo("admin:unknown_key"));
}
