using FormKit.Records;
using FormKit.Submissions;
using FormKit.Validation;
using FormKit.Webhooks;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Submissions;

[TestFixture(StoreKind.Memory)]
[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
public class SubmitTests(StoreKind kind)
{
    private static readonly string Signup = OneStep(
        string.Join(
            ',',
            Ask("email", "email", "'validation':{'unique':{'scope':['team']}}"),
            Ask("text", "team", "'default':'a','validation':{'length':{'maximum':2,'severity':'warning'}}"),
            Ask("password", "pin", "'optional':true,'virtual':true")),
        "'redirects':[{'url':'/thanks/{{team}}'}]");

    private TestDatabase _database = null!;
    private FormHost _host = null!;

    [SetUp]
    public void Start()
    {
        _database = new TestDatabase(kind);
        _host = new FormHost(_database, kit => kit.AddFlow("f", Signup));
    }

    [TearDown]
    public async Task StopAsync()
    {
        await _host.DisposeAsync();
        _database.Dispose();
    }

    [Test]
    public async Task A_submission_is_stored_and_delivered_without_its_virtual_answers()
    {
        SubmitResult result = await _host.SubmitAsync("{'email':'a@example.com','pin':'1234','team':'\\u0000'}");

        Submission stored = (await _host.Archive.FindAsync(result.Id!))!;
        Assert.That(
            (stored.IsFinalized, stored.Answers.Text()),
            Is.EqualTo((true, "{'email':'a@example.com','team':'\\u0000'}")));
        Assert.That(await _host.DeliverAsync(), Is.EqualTo([$"submission.finalized {stored.Answers.Text()}"]));
    }

    [TestCase("{'email':'nope'}", SubmitStatus.Invalid)]
    [TestCase("{'email':", SubmitStatus.Unreadable)]
    public async Task Refused_answers_store_and_send_nothing(string answers, SubmitStatus status)
    {
        Assert.That((await _host.SubmitAsync(answers, new() { IdempotencyKey = "k" })).Status, Is.EqualTo(status));

        Assert.That(
            ((await _host.Archive.ListAsync(new())).Total, (await _host.DeliverAsync()).Length), Is.EqualTo((0, 0)));
        Assert.That((await _host.SubmitAsync("{'email':'a@example.com'}", new() { IdempotencyKey = "k" })).IsAccepted);
    }

    [Test]
    public async Task Repeats_with_one_idempotency_key_get_the_first_result_even_at_the_same_time()
    {
        SubmitResult[] results = await Task.WhenAll(
            Enumerable.Range(0, 16)
                .Select(at =>
                    Task.Run(() =>
                        _host.SubmitAsync(
                            at % 2 == 0
                                ? "{'email':'a@example.com','team':'abc'}"
                                : "{ 'team':'abc', 'email':'a@example.com' }",
                            new() { IdempotencyKey = "k" }))));

        Assert.That(
            results.Select(result => (result.Id, result.Issues.Codes(), result.Redirect?.Url)).Distinct(),
            Is.EqualTo([(results[0].Id, "team:too_long?", "/thanks/abc")]));
        Assert.That(
            (results.Count(result => !result.IsDuplicate), (await _host.DeliverAsync()).Length), Is.EqualTo((1, 1)));
    }

    [Test]
    public async Task A_key_that_is_used_for_other_answers_is_a_conflict_and_shows_none_of_the_first()
    {
        await _host.SubmitAsync("{'email':'a@example.com'}", new() { IdempotencyKey = "k" });

        SubmitResult other = await _host.SubmitAsync("{'email':'b@example.com'}", new() { IdempotencyKey = "k" });

        Assert.That(
            (other.Status, other.Id, other.Answers.Text()), Is.EqualTo((SubmitStatus.Conflict, (string?)null, "{}")));
    }

    [Test]
    public async Task A_unique_answer_holds_under_a_race_within_its_scope()
    {
        SubmitResult[] results = await Task.WhenAll(Enumerable.Range(0, 24).Select(at => Task.Run(() =>
            _host.SubmitAsync($"{{'email':'{(at % 3 == 0 ? 'A' : 'a')}@example.com','team':'{at % 2}'}}"))));

        Assert.That(
            results.Where(result => result.IsAccepted).Select(result => result.Answers["team"].AsString()),
            Is.EquivalentTo(["0", "1"]));
        Assert.That(
            results.Where(result => !result.IsAccepted).Select(result => result.Issues.Codes()),
            Is.All.EqualTo("email:taken"));
    }

    [Test]
    public async Task An_edit_is_checked_moves_its_claim_and_is_sent_again_as_a_new_event()
    {
        var forms = _host.Get<FormService>();
        SubmitResult first = await _host.SubmitAsync("{'email':'a@example.com'}");
        await _host.SubmitAsync("{'email':'b@example.com'}");

        Assert.That(
            (await forms.EditAsync(first.Id!, 1, Quoted("{'email':'b@example.com'}")))!.Issues.Codes(),
            Is.EqualTo("email:taken"));
        Assert.That((await forms.EditAsync(first.Id!, 1, Quoted("{'email':'c@example.com'}")))!.Version, Is.EqualTo(2));
        Assert.That((await forms.EditAsync(first.Id!, 1, "{}"))!.Status, Is.EqualTo(SubmitStatus.Conflict));
        Assert.That((await _host.SubmitAsync("{'email':'a@example.com'}")).IsAccepted);
        Assert.That(
            await _host.DeliverAsync(), Does.Contain("submission.updated {'email':'c@example.com','team':'a'}"));
        Assert.That(_host.Transport.Requests.Select(request => request.Headers["webhook-id"]), Is.Unique);
        Assert.That(
            _host.Transport.Requests.Count(request => request.Text.Contains(first.Id!, StringComparison.Ordinal)),
            Is.EqualTo(2));
    }

    [Test]
    public async Task Erasing_removes_the_submission_its_payloads_and_its_claims()
    {
        SubmitResult result = await _host.SubmitAsync("{'email':'a@example.com'}");

        Assert.That(
            new[] { await _host.Archive.EraseAsync(result.Id!), await _host.Archive.EraseAsync(result.Id!) },
            Is.EqualTo([true, false]));
        Assert.That(await _host.DeliverAsync(), Is.Empty);
        Assert.That((await _host.SubmitAsync("{'email':'a@example.com'}")).IsAccepted);
    }

    [Test]
    public async Task The_archive_pages_filters_and_searches()
    {
        foreach (string name in new[] { "émile", "zoe", "emilie", "ÉMILIA" })
        {
            await _host.SubmitAsync($"{{'email':'{name}@example.com'}}");
            _host.Clock.Advance(TimeSpan.FromDays(1));
        }

        await _host.Sessions.StartAsync("f");
        ResultPage<Submission> found = await _host.Archive.ListAsync(
            new() { Flow = "f", Search = "Émil", Page = 2, PerPage = 1 });
        ResultPage<Submission> recent = await _host.Archive.ListAsync(
            new() { Finalized = true, Since = _host.Clock.GetUtcNow().AddDays(-2) });

        Assert.That(
            (found.Total, found.Items.Single().Answers["email"].AsString()), Is.EqualTo((2, "émile@example.com")));
        Assert.That(
            recent.Items.Select(one => one.Answers["email"].AsString()),
            Is.EqualTo(["ÉMILIA@example.com", "emilie@example.com"]));
    }

    [Test]
    public async Task A_flows_table_is_written_in_the_same_commit_and_can_refuse_it()
    {
        string flow = OneStep(
            Ask("text", "name") + "," + Ask("datetime", "at") + "," + Ask("text", "n", "'optional':true"),
            "'timeZone':'Asia/Tokyo','table':'visit','tableFields':{'who':'name'}");
        await using var host = new FormHost(_database, kit => kit.AddFlow("f", flow).AddTable(
            "visit",
            new("who") { Unique = true },
            new("at", PropertyType.DateTime),
            new("n", PropertyType.Integer)));

        SubmitResult first = await host.SubmitAsync("{'name':'A','at':'2024-01-01T09:00','n':'7'}");
        await host.Get<FormService>().EditAsync(first.Id!, 1, Quoted("{'n':null}"));
        SubmitResult twin = await host.SubmitAsync("{'name':'A','at':'2024-01-01T09:00'}");
        SubmitResult misfit = await host.SubmitAsync("{'name':'B','at':'2024-01-01T09:00','n':'many'}");

        TableRecord row = (await host.Get<RecordRepository>().From("visit").ToListAsync(10)).Single();
        Assert.That(
            (row.ExternalId, row.GetDateTime("at")?.UtcDateTime.Hour, row.GetInt64("n")),
            Is.EqualTo((first.Id, 0, (long?)null)));
        Assert.That((twin.Issues.Codes(), misfit.Issues.Codes()), Is.EqualTo(("name:taken", "n:not_storable")));
        Assert.That(
            ((await host.Archive.ListAsync(new())).Total, (await host.DeliverAsync()).Length), Is.EqualTo((1, 2)));
    }

    [Test]
    public async Task A_test_webhook_carries_answers_that_pass_and_stores_nothing()
    {
        WebhookResponse response = await _host.Get<WebhookTester>().SendAsync("crm", "f");

        Assert.That((response.Status, (await _host.Archive.ListAsync(new())).Total), Is.EqualTo((200, 0)));
        Assert.That(
            await _host.DeliverAsync(), Is.EqualTo(["submission.finalized {'email':'sample@example.com','team':'a'}"]));
    }

    [Test]
    public Task An_unknown_flow_is_misuse_and_names_the_mend() => Assert.ThatAsync(
        () => _host.Get<FormService>().SubmitAsync("gone", (AnswerJson)"{}"),
        Throws.ArgumentException.With.Message.Contains("AddFlow()"));
}
