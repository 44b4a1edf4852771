using FormKit.Flows;
using FormKit.Validation;
using Microsoft.Extensions.Time.Testing;

namespace FormKit.Scripting.Tests;

public class SandboxTests
{
    [TestCase("x => { for (;;); }")]
    [TestCase("x => { for (;;) try { for (;;); } catch {} }")]
    [TestCase("async x => { for (;;) await 1 }")]
    [TestCase("x => /^(a+)+\\1$/.test('a'.repeat(60) + '!')")]
    public async Task A_script_runs_out_of_time(string source)
    {
        FormValidationOptions options = Calculation.Options(limits =>
            (limits.Timeout, limits.MaxMemoryBytes) = (TimeSpan.FromMilliseconds(100), int.MaxValue));

        Assert.That(await Calculation.RunAsync(source, options: options), Is.EqualTo("rule_timed_out"));
    }

    [TestCase("function f(x) { return f(x) + 1 }")]
    [TestCase("x => { const o = { get a() { return this.a } }; return o.a }")]
    [TestCase("x => { let o = []; for (let i = 0; i < 100000; i++) o = [o]; return o }")]
    [TestCase(
        "x => { let o = []; for (let i = 0; i < 100000; i++) o = [o]; return o.flat(Infinity).length + String(o) }")]
    [TestCase("x => { let s = 'a'; for (;;) s += s }")]
    [TestCase("x => { const a = []; for (;;) a.push({ a }) }")]
    [TestCase("x => 'ab'.repeat(x).length")]
    [TestCase("x => ''.padStart(x).length")]
    [TestCase("x => new Array(x).fill(0).length")]
    [TestCase("x => Array.from({ length: x }).length")]
    [TestCase("x => new Uint8Array(x).length")]
    [TestCase("x => eval('1')")]
    [TestCase("x => new Promise(() => {})")]
    [TestCase("async x => { throw new Error('no') }")]
    public async Task Recursion_memory_and_throws_fail_only_the_rule(string source)
    {
        long before = GC.GetTotalAllocatedBytes();

        Assert.That(await Calculation.RunAsync(source, "400000000"), Is.EqualTo("rule_failed"));
        Assert.That(GC.GetTotalAllocatedBytes() - before, Is.LessThan(400_000_000));
    }

    [Test]
    public async Task A_script_reaches_nothing_of_dotnet() =>
        Assert.That(
            await Calculation.RunAsync(
                "x => [typeof System, typeof importNamespace, typeof require, typeof x.GetType, typeof fetch.Method].join()"
            ),
            Is.EqualTo("undefined,undefined,undefined,undefined,undefined"));

    [Test]
    public async Task No_state_passes_from_one_call_to_the_next()
    {
        const string Source =
            "let n = 0; x => { console.log(x); Object.prototype.seen = ({}.seen ?? 0) + 1; return [++n, {}.seen] }";
        var flow = Flow.Parse(Calculation.FlowOf(Source), Calculation.Options());

        Verdict[] verdicts = await Task.WhenAll(
            Enumerable.Range(0, 20).Select(_ => Task.Run(() => flow.TryAsync("{'x':1}"))));

        Assert.That(verdicts.Select(verdict => verdict.Answers["result"].ToString()), Is.All.EqualTo("[1,1]"));
    }

    [Test]
    public async Task Dates_follow_the_flows_clock_and_time_zone()
    {
        FormValidationOptions options = Calculation.Options();
        options.Clock = new FakeTimeProvider(new DateTimeOffset(2024, 1, 1, 23, 0, 0, TimeSpan.Zero));
        options.TimeZone = "Asia/Tokyo";

        Assert.That(
            await Calculation.RunAsync("x => [new Date().getDate(), new Date().getHours()]", options: options),
            Is.EqualTo("[2,8]"));
    }

    [Test]
    public async Task An_answer_is_data_whatever_it_holds() => Assert.That(
        await Calculation.RunAsync("x => [x.a, ({}).polluted ?? 0]", "{'a':'`${1}`);//','__proto__':{'polluted':1}}"),
        Is.EqualTo("[\"`${1}`);//\",0]"));
}
