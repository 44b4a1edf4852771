using System.Text.Json.Nodes;
using FormKit.Hooks;
using FormKit.Records;
using FormKit.Submissions;
using FormKit.Tests.Submissions;
using static FormKit.TestSupport.Forms;

namespace FormKit.Tests.Hooks;

public class HookTests
{
    [Test]
    public async Task Results_are_collected_or_merged_in_order()
    {
        var hook = new Hook<int, JsonObject>("profile");
        using var database = new TestDatabase(StoreKind.Memory);
        await using var host = new FormHost(database, kit =>
            kit.AddHook(hook, (n, _) => new(new JsonObject { ["who"] = "last" }), order: 5)
                .AddHook(hook, (n, _) => new(new JsonObject { ["who"] = "first", ["n"] = n }))
                .AddHook(hook, (_, _) => default)
                .AddHook(new Hook<int, JsonObject>("other"), (_, _) =>
                    throw new InvalidOperationException("not this one")));
        var hooks = host.Get<HookRunner>();

        Assert.That(
            (await hooks.CollectAsync(hook, 7)).Select(result => (string?)result["who"]),
            Is.EqualTo(["first", "last"]));
        Assert.That((await hooks.MergeAsync(hook, 7)).ToJsonString(), Is.EqualTo(Quoted("{'who':'last','n':7}")));
        Assert.That(await hooks.CollectAsync(new Hook<string, string>("profile"), ""), Is.Empty);
    }

    [Test]
    public async Task Alter_hooks_change_what_is_stored_sent_and_written_to_a_table()
    {
        using var database = new TestDatabase(StoreKind.Sqlite);
        await using var host = new FormHost(database, kit =>
            kit.AddTable("lead", new("name"), new("slug"))
                .AddFlow("f", OneStep(Ask("text", "name"), "'table':'lead'"))
                .AddHook(
                    SubmissionDraft.BeforeSave,
                    (draft, _) => Do(() => draft.Answers["name"] = $"{draft.Answers["name"]}!"),
                    order: 1)
                .AddHook(SubmissionDraft.BeforeSave, (draft, _) =>
                    Do(() => draft.Answers["name"] = $"{draft.Answers["name"]}?"))
                .AddHook(RecordDraft.BeforeSave, (draft, _) =>
                    Do(() => draft.Values["slug"] = $"{draft.Table}-{draft.Values["name"]}")));

        SubmitResult result = await host.SubmitAsync("{'name':'a'}");

        Assert.That(
            new[] { result.Answers.Text(), (await host.Archive.FindAsync(result.Id!))!.Answers.Text() },
            Is.All.EqualTo("{'name':'a?!'}"));
        Assert.That(await host.DeliverAsync(), Is.EqualTo(["submission.finalized {'name':'a?!'}"]));
        Assert.That(
            (await host.Get<RecordRepository>().From("lead").FirstOrDefaultAsync())!.GetString("slug"),
            Is.EqualTo("lead-a?!"));
    }

    private static ValueTask Do(Action change)
    {
        change();
        return default;
    }
}
