using System.Globalization;
using System.Text.Json;
using FormKit.Conditions;
using FormKit.Flows;
using FormKit.Submissions;

namespace FormKit.AspNetCore.Tests.Summaries;

[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
[TestFixture(StoreKind.Memory)]
internal sealed class SummaryTests(StoreKind store)
{
    [Test]
    public async Task Each_kind_of_question_has_its_figures_and_unfinished_submissions_do_not_count()
    {
        await using WebHost host = await WebHost.StartAsync(store: store);
        await Survey.FillAsync(host);
        await host.SendAsync("POST api/flows/picnic/sessions", WebHost.Json("{}"));
        await host.SubmitAsync();

        FlowSummary summary = await SummarizeAsync(host, new());

        Assert.That(summary.Submissions, Is.EqualTo(4));
        Assert.That(string.Join('\n', summary.Questions.Select(Say)), Is.EqualTo("""
            Name (4): Bo; Di; ada; Cy
            Which dish? (4): Apple pie 2; Salad 1; Soup 0; Other 1
            Drinks (2): Tea 2; Lemonade 1; Other 1
            Bringing (2): A rug 2; A ball 1
            Coming by car? (3): Yes 2; No 1
            Free seats (2): mean 6.5; 3 1; 10 1
            Would you recommend it? (4): mean 7; score 25; 0 0; 1 0; 2 1; 3 0; 4 0; 5 0; 6 0; 7 1; 8 0; 9 1; 10 1
            Twice that (4): mean 14; 4 1; 14 1; 18 1; 20 1
            Where next? (3): Lake 1.33; Park 1.67
            How was it?Food (3): Poor 1; Good 2
            How was it?Games (1): Poor 1; Good 0
            Home: Town (1): Leeds
            Children: Age (3): mean 5.67; 4 2; 9 1
            Children: Toys: Toy (2): Kite; Drum
            Anything else? (2): Lovely; More <b>shade</b>,
            please.
            """.ReplaceLineEndings("\n")));
    }

    [Test]
    public async Task A_bars_condition_finds_the_submissions_behind_it()
    {
        await using WebHost host = await WebHost.StartAsync(store: store);
        await Survey.FillAsync(host);

        foreach (AnswerSummary question in (await SummarizeAsync(host, new())).Questions)
        {
            foreach (SummaryBar bar in question.Bars)
            {
                long expected = question.Kind == SummaryKind.Ranking
                    ? new Dictionary<string, long> { ["Lake"] = 2, ["Park"] = 1 }[bar.Label]
                    : bar.Count;
                FlowSummary narrowed = await SummarizeAsync(host, new() { Where = Condition.Parse(bar.Where!) });
                Assert.That(narrowed.Submissions, Is.EqualTo(expected), bar.Where);
            }
        }
    }

    [Test]
    public async Task Many_numbers_fall_in_round_ranges_and_only_the_latest_texts_are_given()
    {
        await using WebHost host = await WebHost.StartAsync(store: store);
        await Survey.PublishAsync(host, FlowOf(
            new { type = "number", schemaKey = "n", label = "N" },
            new { type = "text", schemaKey = "t", label = "T" }));
        for (int at = -3; at <= 13; at++)
        {
            await Survey.SubmitAsync(host, JsonSerializer.Serialize(new { n = at / 10m, t = $"Text {at + 3}" }));
        }

        FlowSummary summary = await SummarizeAsync(host, new());

        Assert.That(Say(summary.Questions[1]), Is.EqualTo("T (17): Text 16; Text 15; Text 14; Text 13; Text 12"));
        Assert.That(summary.Questions[0].Bars[0].Label, Is.EqualTo("-0.4 to under -0.2"));
        Assert.That(summary.Questions[0].Bars.Select(bar => bar.Count), Is.EqualTo(new long[] { 1, 2, 2, 2, 2, 2, 2, 2, 2 }));
        foreach (SummaryBar bar in summary.Questions[0].Bars)
        {
            Assert.That(
                (await SummarizeAsync(host, new() { Where = Condition.Parse(bar.Where!) })).Submissions, Is.EqualTo(bar.Count));
        }
    }

    [Test]
    public async Task Removed_questions_and_choices_stay_and_a_former_password_stays_hidden()
    {
        await using WebHost host = await WebHost.StartAsync(store: store);
        await Survey.FillAsync(host);
        await Survey.PublishAsync(host, FlowOf(
            new
            {
                type = "select",
                schemaKey = "dish",
                label = "Dishes",
                options = new { multiSelect = true },
                choices = new[] { new { value = "pie", label = "Pie" } },
            },
            new { type = "select", schemaKey = "pin", label = "Pin", choices = new[] { new { value = "red" } } },
            new { type = "rating", schemaKey = "score", label = "Stars" }));
        await Survey.SubmitAsync(host, """{"dish":["pie"],"pin":"red","score":5}""");

        FlowSummary summary = await SummarizeAsync(host, new());

        Assert.That(Say(summary.Questions[0]), Is.EqualTo("Dishes (5): Pie 3; Salad 1; Soup 0; Other 1"));
        Assert.That(summary.Questions.Where(one => !one.IsRemoved).Select(one => one.Key), Is.EqualTo(["dish", "score"]));
        Assert.That(summary.Questions[1].NetPromoterScore, Is.Null);
        Assert.That(Say(summary.Questions[2]), Is.EqualTo("Name (4): Bo; Di; ada; Cy"));
        Assert.That(JsonSerializer.Serialize(summary), Does.Not.Contain("hush"));
    }

    [Test]
    public async Task Any_key_is_counted_and_so_are_more_questions_than_one_statement_takes()
    {
        string[] keys =
            ["it's", "say \"hi\"", "back\\slash", "größe 😀", "0", "a?1", .. Enumerable.Range(0, 250).Select(at => $"q{at}")];
        await using WebHost host = await WebHost.StartAsync(store: store);
        await Survey.PublishAsync(host, FlowOf([.. keys.Select(key => new { type = "number", schemaKey = key, label = "N" })]));
        await Survey.SubmitAsync(host, JsonSerializer.Serialize(keys.Index().ToDictionary(one => one.Item, one => one.Index)));

        Assert.That(
            (await SummarizeAsync(host, new())).Questions.Select(one => one.Mean),
            Is.EqualTo(Enumerable.Range(0, keys.Length).Select(at => (double?)at)));
    }

    [Test]
    public async Task The_admin_API_filters_by_date_variant_and_answer()
    {
        await using WebHost host = await WebHost.StartAsync(store: store);
        string second = host.Time.GetUtcNow().AddHours(12).UtcDateTime.ToString("s", CultureInfo.InvariantCulture);
        await Survey.FillAsync(host);
        await host.Get<FlowCatalog>().PublishAsync("picnic", Survey.Content, variant: "b");
        await host.Get<FormService>()
            .SubmitAsync("picnic", """{"name":"Eve","dish":"soup","score":0}""", new() { Variant = "b" });
        async Task<Reply> GetAsync(string query) => await host.AdminAsync("GET", $"flows/picnic/summary?{query}");

        using IDisposable all = Assert.EnterMultipleScope();
        Assert.That((await GetAsync(""))["submissions"], Is.EqualTo("5"));
        Assert.That((await GetAsync("variant=b"))["questions.6.netPromoterScore"], Is.EqualTo("-100"));
        Assert.That((await GetAsync($"variant=main&since={second}"))["submissions"], Is.EqualTo("3"));
        Assert.That((await GetAsync($"until={second}"))["questions.0.latest.0.text"], Is.EqualTo("Cy"));
        Assert.That((await GetAsync("""where={"dish":"pie"}"""))["questions.6.mean"], Is.EqualTo("9.5"));
        Assert.That((await GetAsync("""where={"pin":"hush-1"}""")).Status, Is.EqualTo(400));
        Assert.That((await GetAsync("variant=c")).Status, Is.EqualTo(404));
        Assert.That((await host.SendAsync("GET admin/api/flows/picnic/summary")).Status, Is.EqualTo(401));
    }

    private static string FlowOf(params object[] questions) =>
        JsonSerializer.Serialize(new { groups = new[] { new { label = "All", steps = new[] { new { questions } } } } });

    private static async Task<FlowSummary> SummarizeAsync(WebHost host, SubmissionQuery query) =>
        (await host.Get<SubmissionArchive>().SummarizeAsync(query with { Flow = "picnic" }))!;

    private static string Say(AnswerSummary question)
    {
        string?[] parts =
        [
            question.Mean is null ? null : FormattableString.Invariant($"mean {question.Mean:0.##}"),
            question.NetPromoterScore is null ? null : FormattableString.Invariant($"score {question.NetPromoterScore}"),
            .. question.Bars.Select(bar => FormattableString.Invariant($"{bar.Label} {bar.AveragePlace ?? bar.Count:0.##}")),
            .. question.Latest.Select(one => one.Text),
        ];
        return $"{question.Grid}{question.Label} ({question.Answered}): {string.Join("; ", parts.OfType<string>())}";
    }
}
