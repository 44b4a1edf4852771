using FormKit.Flows;
using FormKit.Validation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Validation;

public class PipelineTests
{
    private static readonly string TwoFields = OneStep(
        Ask("text", "a", "'validators':['rule'],'validation':{'length':{'maximum':3}}")
            + ","
            + Ask("text", "b", "'validators':['rule']"));

    [Test]
    public async Task Every_regex_rule_reports_and_a_code_rule_gives_one_finding()
    {
        var options = new FormValidationOptions();
        options.Rules.AddRule("quick", value => value.AsString() == "A!" ? "first" : null)
            .AddValidator(
                Validator(
                    "rule",
                    new ValidatorRule.Code { Name = "quick" },
                    new ValidatorRule.Regex { MustMatch = "^\\w+$", Message = "letters" },
                    new ValidatorRule.Regex
                    {
                        MustNotMatch = "a",
                        IgnoreCase = true,
                        Message = "no a",
                        Severity = IssueSeverity.Warning,
                    }));

        Verdict verdict = await Flow.Parse(TwoFields, options).TryAsync("{'a':'A!','b':'x'}");

        Assert.That(verdict.Issues.Select(issue => issue.Message), Is.EqualTo(["letters", "no a", "first"]));
    }

    [Test]
    public void A_flow_with_no_async_rule_completes_at_once() =>
        Assert.That(Flow.Parse(OneStep(Ask("text", "a"))).ValidateAsync("{}").AsTask().IsCompletedSuccessfully);

    [Test]
    public async Task An_async_rule_runs_only_where_the_cheaper_ones_pass()
    {
        var options = new FormValidationOptions();
        options.Rules.AddRule("rule", (context, _) => new((Finding)$"saw {context.Value}"));

        Assert.That(
            await Flow.Parse(TwoFields, options).CodesAsync("{'a':'long','b':'x'}"), Is.EqualTo("a:too_long b:rule"));
    }

    [Test]
    public async Task Different_fields_async_rules_run_at_the_same_time()
    {
        var both = new TaskCompletionSource();
        int waiting = 0;
        var options = new FormValidationOptions { RuleTimeout = Eventually.Patience };
        options.Rules.AddRule("rule", async (_, token) =>
        {
            if (Interlocked.Increment(ref waiting) == 2)
            {
                both.SetResult();
            }

            await both.Task.WaitAsync(token);
            return null;
        });

        Assert.That(await Flow.Parse(TwoFields, options).CodesAsync("{'a':'x','b':'y'}"), Is.Empty);
    }

    [TestCase(null, "a:rule_timed_out")]
    [TestCase(RuleFailure.Warning, "a:rule_timed_out?")]
    [TestCase(RuleFailure.Ignore, "")]
    public async Task A_rule_that_ignores_its_token_still_times_out(RuleFailure? onFailure, string codes)
    {
        var clock = new FakeTimeProvider();
        var options = new FormValidationOptions { Clock = clock };
        options.Rules.AddRule(
            "rule",
            (_, _) => new(new TaskCompletionSource<Finding?>().Task),
            new RuleOptions { OnFailure = onFailure });

        Task<string> validation = Flow.Parse(OneStep(Ask("text", "a", "'validators':['rule']")), options)
            .CodesAsync("{'a':'x'}");
        clock.Advance(options.RuleTimeout);

        Assert.That(await validation, Is.EqualTo(codes));
    }

    [Test]
    public async Task A_rule_that_throws_blocks_and_is_logged_but_shows_the_responder_nothing()
    {
        await using ServiceProvider services = new ServiceCollection()
            .AddLogging(log => log.AddFakeLogging())
            .BuildServiceProvider();
        var options = new FormValidationOptions { Services = services };
        options.Rules.AddRule("rule", value =>
            value.AsString() == "x" ? throw new InvalidOperationException("inner") : null);

        Verdict verdict = await Flow.Parse(TwoFields, options).TryAsync("{'a':'x','b':'y'}");

        Assert.That(verdict.Issues.Single().ToString(), Is.EqualTo("a: could not be checked; please try again"));
        FakeLogRecord record = services.GetFakeLogCollector().LatestRecord;
        Assert.That((record.Level, record.Exception?.Message), Is.EqualTo((LogLevel.Error, "inner")));
    }

    [Test]
    public async Task The_callers_cancellation_is_no_issue()
    {
        using var stop = new CancellationTokenSource();
        var options = new FormValidationOptions();
        options.Rules.AddRule("rule", (_, _) => new(new TaskCompletionSource<Finding?>().Task));

        Task<Verdict> validation = Flow.Parse(TwoFields, options)
            .ValidateAsync(Quoted("{'a':'x'}"), null, stop.Token)
            .AsTask();
        await stop.CancelAsync();

        await Assert.ThatAsync(() => validation, Throws.InstanceOf<OperationCanceledException>());
    }

    [Test]
    public async Task Each_call_of_a_rule_class_has_a_scope_of_its_own()
    {
        await using ServiceProvider services = new ServiceCollection()
            .AddScoped<Unit>()
            .BuildServiceProvider(validateScopes: true);
        var options = new FormValidationOptions { Services = services };
        options.Rules.AddRule<NamesItsScope>("rule");

        Verdict verdict = await Flow.Parse(TwoFields, options).TryAsync("{'a':'x','b':'y'}");

        Assert.That(verdict.Issues.Codes(), Is.EqualTo("a:rule b:rule"));
        Assert.That(verdict.Issues.Select(issue => issue.Message), Is.Unique);
    }

    [TestCase("{'id':'7','team':'x'}", "", "{'id':'7','team':'x','manager':true}")]
    [TestCase("{'id':'8'}", ":find id:unknown", "{'id':'8'}")]
    [TestCase("{}", "id:required", "{}")]
    [TestCase("{'id':'7','team':'big','manager':false}", "team:whole?", "{'id':'7','team':'big','manager':true}")]
    public async Task A_steps_rule_raises_issues_anywhere_and_looks_up_values(string answers, string codes, string kept)
    {
        var options = new FormValidationOptions();
        options.Rules
            .AddFormRule("find", async (form, _) =>
            {
                await Task.Yield();
                if (form["id"].AsString() == "7")
                {
                    form.Set("manager", true);
                    return;
                }

                form.Error("", "Not found");
                form.Error("id", "is unknown", "unknown");
            })
            .AddFormRule("whole", form => (form["team"].AsString() == "big" ? form : null)?.Warn("team", "is large"));
        var flow = Flow.Parse(
            Steps(
                Step(Ask("text", "id"), "'validators':['find']")
                    + ","
                    + Step(Ask("text", "team"), "'enabledWhen':{'manager':true}"),
                "'variables':{'lookup':{'manager':{}}},'validators':['whole']"),
            options);

        Verdict verdict = await flow.TryAsync(answers);

        Assert.That((verdict.Issues.Codes(), verdict.Answers.Text()), Is.EqualTo((codes, kept)));
    }

    private sealed class Unit
    {
        public Guid Id { get; } = Guid.NewGuid();
    }

    private sealed class NamesItsScope(Unit unit) : FieldRule
    {
        public override ValueTask<Finding?> CheckAsync(RuleContext context, CancellationToken cancellationToken) =>
            new((Finding)unit.Id.ToString());
    }
}
