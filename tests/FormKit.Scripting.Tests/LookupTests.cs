using System.IO.Compression;
using System.Text;
using FormKit.Flows;
using FormKit.Submissions;
using FormKit.Validation;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using static FormKit.TestSupport.Forms;

namespace FormKit.Scripting.Tests;

/// <summary>Rules and variables that run scripts and call a service.</summary>
public class LookupTests
{
    private static readonly string Handle = OneStep(Ask("text", "h", "'validators':['v']"));

    private LoopbackServer _server = null!;
    private ServiceProvider _host = null!;

    private FormValidationOptions Options => _host.GetRequiredService<IOptions<FormValidationOptions>>().Value;

    [SetUp]
    public async Task StartAsync()
    {
        _server = await LoopbackServer.StartAsync();
        _host = Host(LoopbackServer.Host);
    }

    [TearDown]
    public async Task StopAsync()
    {
        await _host.DisposeAsync();
        await _server.DisposeAsync();
    }

    [TestCase("{ severity: 'warning' }", "h:v?")]
    [TestCase("{ severity: 'Warning', message: null, code: 'odd' }", "h:odd?")]
    [TestCase("[{ severity: 'warning', message: '' }, { severity: 'error' }]", "h:v? h:v")]
    [TestCase("{ severity: 'fine' }", "h:rule_failed")]
    [TestCase("{ severity: 'warning', message: 5 }", "h:rule_failed")]
    public async Task A_severity_needs_no_message(string result, string codes) => Assert.That(
        await With(new ValidatorRule.Script { Source = $"value => ({result})" }).CodesAsync("{'h':'x'}"),
        Is.EqualTo(codes));

    [TestCase(200, "{'used':true}", "h:v?")]
    [TestCase(200, "{'used':false}", "")]
    [TestCase(200, "<html>", "h:rule_failed")]
    [TestCase(404, "{}", "h:gone")]
    public async Task A_script_fetches_without_saying_that_it_is_async(int status, string reply, string codes)
    {
        _server.ReplyWith(status, Quoted(reply));
        Flow flow = With(new ValidatorRule.Script
        {
            Source = $$"""
                function myFunction(value: string): Promise<ValidatorResult | undefined> {
                  const reply = await fetch('{{_server.Url}}h', { method: 'post', headers: { 'X-A': 'b' }, body: value });
                  if (!reply.ok) return { message: reply.headers.get('Content-Type'), code: 'gone' };
                  if ((await reply.json()).used) return { severity: 'warning', message: 'In use' };
                }
                """,
        });

        Assert.That(await flow.CodesAsync("{'h':'Zoë'}"), Is.EqualTo(codes));
        Assert.That(
            _server.Requests.Select(one => (one.Method, one.Headers["X-A"], one.Text)),
            Is.EqualTo([("POST", "b", "Zoë")]));
    }

    [Test]
    public async Task Fetch_and_HTTP_rules_name_their_client_and_read_gzip_in_Latin1()
    {
        _server.Reply = async (_, response) =>
        {
            (response.ContentType, response.Headers.ContentEncoding) = ("application/json; charset=iso-8859-1", "gzip");
            await using var packed = new GZipStream(response.Body, CompressionMode.Compress, leaveOpen: true);
            await packed.WriteAsync(Encoding.Latin1.GetBytes(Quoted("{'validationIssues':[{'message':'déjà pris'}]}")));
        };

        string fetched = await Calculation.RunAsync(
            $"async x => (await (await fetch('{_server.Url}')).json()).validationIssues[0].message", options: Options);
        Verdict verdict = await With(new ValidatorRule.Http { Url = _server.Url.ToString() }).TryAsync("{'h':'a'}");

        Assert.That(new[] { fetched, verdict.Issues.Single().Message }, Is.All.EqualTo("déjà pris"));
        Assert.That(_server.Requests.Select(one => one.Headers["User-Agent"]), Is.EqualTo(["FormKit", "FormKit"]));
    }

    [Test]
    public async Task Fetch_is_guarded_counted_and_cannot_be_given_a_second_header()
    {
        await using ServiceProvider closed = Host();
        FormValidationOptions guarded = closed.GetRequiredService<IOptions<FormValidationOptions>>().Value;

        Assert.That(
            await Calculation.RunAsync($"x => fetch('{_server.Url}').catch(error => error.name)", options: guarded),
            Is.EqualTo("TypeError"));
        Assert.That(
            await Calculation.RunAsync(
                $"x => fetch('{_server.Url}', {{ headers: {{ a: x }} }})", "'b\\r\\nc: d'", Options),
            Is.EqualTo("rule_failed"));
        Assert.That(_server.Requests, Is.Empty);
        Assert.That(
            await Calculation.RunAsync($"async x => {{ for (;;) await fetch('{_server.Url}') }}", options: Options),
            Is.EqualTo("rule_failed"));
        Assert.That(_server.Requests, Has.Count.EqualTo(20));
    }

    [TestCase(200, "{'validationIssues':[]}", "", 1)]
    [TestCase(
        200,
        "{'validationIssues':[{'field':'h','message':'no'},{'field':'z','message':'hm','severity':'warning'}]}",
        "h:v z:v?",
        1)]
    [TestCase(200, "{}", "h:rule_failed", 1)]
    [TestCase(302, "{'validationIssues':[]}", "h:rule_failed", 1)]
    [TestCase(503, "{'validationIssues':[]}", "h:rule_failed", 3)]
    public async Task An_HTTP_rule_posts_the_answer_and_never_passes_on_a_reply_that_it_cannot_read(
        int status,
        string reply,
        string codes,
        int requests)
    {
        _server.ReplyWith(status, Quoted(reply));

        Assert.That(
            await With(new ValidatorRule.Http { Url = _server.Url.ToString() }).CodesAsync("{'h':'x'}"),
            Is.EqualTo(codes));
        Assert.That(
            _server.Requests.Select(request => request.Text),
            Is.EqualTo(Enumerable.Repeat(Quoted("{'field':'h','value':'x'}"), requests)));
    }

    [Test]
    public async Task A_service_that_hangs_or_floods_fails_the_rule()
    {
        var clock = new Microsoft.Extensions.Time.Testing.FakeTimeProvider();
        Options.Clock = clock;
        Flow flow = With(
            new ValidatorRule.Http
            {
                Url = _server.Url.ToString(),
                Timeout = TimeSpan.FromSeconds(3),
                OnFailure = RuleFailure.Warning,
            });

        _server.Reply = LoopbackServer.HangAsync;
        Task<string> hanging = flow.CodesAsync("{'h':'x'}");
        await _server.NextAsync();
        clock.Advance(TimeSpan.FromSeconds(3));
        Assert.That(await hanging, Is.EqualTo("h:rule_timed_out?"));

        _server.ReplyWith(200, Quoted("{'validationIssues':[]}") + new string(' ', 2_000_000));
        Assert.That(await flow.CodesAsync("{'h':'x'}"), Is.EqualTo("h:rule_failed?"));
    }

    [TestCase(
        "{'zip':'a/b?c&d','big':false}",
        "?zip=a%2Fb%3Fc%26d",
        "{'zip':'a/b?c&d','why':'x','big':true,'label':'n/a','size':20}")]
    [TestCase("{'size':1}", null, "{'label':'n/a'}")]
    [TestCase("{'zip':5}", null, "{'zip':5,'label':'n/a'}")]
    public async Task Variables_run_in_dependency_order_once_their_answers_are_there_and_valid(
        string answers,
        string? path,
        string kept)
    {
        _server.ReplyWith(200, Quoted("{'towns':[{'people':10}]}"));
        var flow = Flow.Parse(
            OneStep(Ask("text", "zip", "'optional':true") + "," + Ask("text", "why", "'default':'x','enabledWhen':{'big':true}"), """
                'variables':{'calculated':{'big':'function myFunction(size: number) { return size > 15 }','label':'(why?: string) => `n/a`'},
                  'api':{'size':{'apiUrl':{'template':'URL?zip={{zip}}'},'apiResultAccessor':'towns[0].people','mapperFn':'n => n * 2'}}}
                """.Replace("URL", _server.Url.ToString(), StringComparison.Ordinal)),
            Options);

        Assert.That((await flow.TryAsync(answers)).Answers.Text(), Is.EqualTo(kept));
        Assert.That(_server.Requests.SingleOrDefault()?.Url.Query, Is.EqualTo(path));
    }

    [TestCase("{'a':'b => 1','b':'c => 1','c':'a => 1'}", "a → b → c → a")]
    [TestCase("{'a':'late => 1'}", "'late', which 'a' reads, is used before it is asked")]
    public void Cycles_and_answers_that_come_too_late_are_reported_at_load(string variables, string message)
    {
        string flow = OneStep(
            Ask("text", "q", "'enabledWhen':{'a':1}") + "," + Ask("text", "late"),
            $"'variables':{{'calculated':{variables}}}");

        Assert.That(Flow.Check(flow, Options).Single().Message, Does.Contain(message));
    }

    [Test]
    public async Task Dynamic_choices_are_shown_and_checked_and_a_session_keeps_what_it_has_worked_out()
    {
        _server.Reply = (request, response) =>
            response.WriteAsync(Quoted($"[{{'value':7,'label':'*{request.Url.Query}*'}}]"));
        string source = Steps(
            string.Join(
                ',',
                Step(Ask("text", "land")),
                Step(Ask("select", "town", $"'options':{{'dynamic':{{'apiUrl':'{_server.Url}?{{{{land}}}}'}}}}")),
                Step(Ask("select", "n", "'options':{'dynamic':{'source':'town => [town + 1]'}}"))),
            "'variables':{'calculated':{'lot':'() => Math.random()'}}");
        Flow flow = (await _host.GetRequiredService<FlowCatalog>().PublishAsync("f", source)).Revision!.Flow;
        var sessions = _host.GetRequiredService<FormSessions>();

        ResponderProgress start = await sessions.StartAsync("f");
        ChoiceView choice = (await sessions.AnswerAsync(start.Token!, 1, Quoted("{'land':'de'}")))!
            .Step!.Questions[0]
            .Choices.Single();
        Assert.That(
            (await sessions.AnswerAsync(start.Token!, 2, Quoted("{'town':8}")))!.Issues.Codes(),
            Is.EqualTo("town:invalid_choice"));
        await sessions.AnswerAsync(
            start.Token!,
            2,
            flow.ReadText([new("town", choice.Text)], System.Globalization.CultureInfo.InvariantCulture));
        _server.ReplyWith(500);
        ResponderProgress end = (await sessions.AnswerAsync(start.Token!, 3, Quoted("{'n':8}")))!;

        Assert.That(choice.LabelMarkdown, Is.EqualTo(@"\*\?de\*"));
        Assert.That(
            end.Submission!.Answers.Text(),
            Is.EqualTo($"{{'land':'de','town':7,'n':8,'lot':{start.Submission!.Answers["lot"]}}}"));
    }

    [TestCase("v => ({ validationIssues: { message: 'no' } })", "h:v")]
    [TestCase("v => ({ message: 'no', values: {} })", "h:v")]
    [TestCase("v => [{ message: 'a', severity: 'warning' }, false, true, '']", "h:v? h:v")]
    [TestCase("v => ({ text: 'no' })", "h:rule_failed")]
    public async Task No_finding_of_a_script_is_lost(string source, string codes) =>
        Assert.That(
            await With(new ValidatorRule.Script { Source = source }).CodesAsync("{'h':'x'}"), Is.EqualTo(codes));

    [Test]
    public async Task A_rule_in_a_repeating_group_sees_its_item_and_the_flow_but_not_the_whole_array()
    {
        Options.Rules.AddValidator(
            Validator("v", new ValidatorRule.Script { Source = "(v, all) => JSON.stringify(all)" }));
        var flow = Flow.Parse(
            new FlowBuilder("F")
                .Step(null, step => (_, _) = (step.Number("a", "A"), step.Number("b", "B")))
                .Repeat("items", "Items", item => (_, _) = (item.Number("x", "X").Validate("v"), item.Number("b", "B")))
                .Build(),
            Options);

        Verdict verdict = await flow.TryAsync("{'a':1,'b':2,'items':[{'x':3,'b':4},{'x':5,'b':6}]}");

        Assert.That(
            verdict.Issues.Select(issue => issue.Message),
            Is.EqualTo([Quoted("{'a':1,'b':4,'x':3}"), Quoted("{'a':1,'b':6,'x':5}")]));
    }

    [Test]
    public async Task A_session_checks_a_variable_that_only_an_unseen_page_needed_and_fetches_an_empty_one_once()
    {
        _server.ReplyWith(200, "null");
        await _host.GetRequiredService<ValidatorCatalog>()
            .SaveAsync(Validator("cap", new ValidatorRule.Script { Source = "v => v <= 100" }));
        await _host.GetRequiredService<FlowCatalog>()
            .PublishAsync(
                "f",
                Steps(
                    Step(Ask("number", "n")) + "," + Step(Ask("text", "why", "'enabledWhen':{'total':{'$lt':0}}")),
                    $"'variables':{{'calculated':{{'total':{{'source':'n => n * 10','validators':['cap']}}}},'api':{{'none':{{'apiUrl':'{_server.Url}'}}}}}}"
                ));
        var sessions = _host.GetRequiredService<FormSessions>();

        ResponderProgress end = (
            await sessions.AnswerAsync((await sessions.StartAsync("f")).Token!, 1, Quoted("{'n':50}")))!;

        Assert.That((end.Issues.Codes(), _server.Requests.Count), Is.EqualTo(("total:cap", 1)));
    }

    private static ServiceProvider Host(params string[] allowed) => new ServiceCollection().AddFormKit()
        .UseInMemoryStore()
        .AddHttp(http => http.Allow(allowed))
        .AddScripting(limits => limits.Timeout = Eventually.Patience)
        .ConfigureValidation(options => options.RuleTimeout = Eventually.Patience)
        .Services.BuildServiceProvider();

    private Flow With(ValidatorRule rule)
    {
        Options.Rules.AddValidator(Validator("v", rule));
        return Flow.Parse(Handle, Options);
    }
}
