using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.AspNetCore.Admin;
using FormKit.Flows;
using static FormKit.AspNetCore.Admin.AdminOperation;
using static FormKit.AspNetCore.Admin.OpenApiDocument;
using static FormKit.AspNetCore.AdminPermissions;

namespace FormKit.AspNetCore.Studio;

/// <summary>The admin actions on a flow's draft.</summary>
internal static class DraftOperations
{
    private const string LastVersion = "The draft's version as it was last read or saved.";

    public static IEnumerable<AdminOperation> All =>
    [
        Of("POST /flow-drafts", FlowsManage, "Begins a new flow as a draft.", BeginAsync) with
        {
            Status = StatusCodes.Status201Created,
            Body = () => ObjectOf(
                ("label?", Typed("string")),
                ("template?", Typed("string", string.Join(", ", FlowTemplate.All.Select(one => one.Name)) + ".")),
                ("flowContent?", FlowContent())),
        },
        Of(
            "POST /flow-conversions",
            FlowsManage,
            "Gives a file's text as flow content, and stores nothing.",
            async context => FlowConversion.Of(context, (await context.BodyAsync()).Source("flowContent")))
            with { Body = () => ObjectOf(("flowContent", Typed("string", "Flow content, or a SurveyJS definition."))) },
        Of("GET /flows/{flow}/draft", FlowsView, "Gives a flow's draft.", FindAsync) with { Query = ["variant"] },
        Of("PUT /flows/{flow}/draft", FlowsManage, "Saves a draft, which need not be valid.", SaveAsync) with
        {
            Query = ["variant"],
            Body = () => ObjectOf(
                ("flowContent", Typed("object")),
                ("version?", Typed("integer", $"{LastVersion} Leave it out to begin one.")),
                ("basedOn?", Typed("integer", "The number of the revision that it began from."))),
        },
        Act("DELETE /flows/{flow}/draft", FlowsManage, "Discards a draft.", DiscardAsync) with
        {
            Query = ["variant", "version"],
            Done = "The draft is discarded.",
        },
        Of("POST /flows/{flow}/changes", FlowsManage, "Says in words what publishing would change.", PublishReview.OfAsync) with
        {
            Query = ["variant"],
            Body = () => ObjectOf(("flowContent", FlowContent())),
        },
        Of("POST /flows/{flow}/draft/publish", FlowsManage, "Publishes a revision, and ends the draft.", PublishAsync) with
        {
            Status = StatusCodes.Status201Created,
            Query = ["variant"],
            Body = () => ObjectOf(
                ("flowContent", FlowContent()),
                ("version?", Typed("integer", LastVersion)),
                ("revision?", Typed("integer", "The number of the last revision, if there is one."))),
        },
    ];

    public static async Task<DraftReply?> FindAsync(HttpContext context) =>
        await context.Get<FlowDrafts>()
            .FindAsync(context.Route("flow"), context.Variant(), context.RequestAborted) is { } draft
            ? new(
                WebJson.Parse(Encoding.UTF8.GetBytes(draft.ContentJson!)), draft.Version, draft.BasedOn, draft.SavedAt)
            : null;

    private static async Task<DraftReceipt?> BeginAsync(HttpContext context)
    {
        JsonElement body = await context.BodyAsync();
        var conversion = FlowConversion.Of(
            context,
            body.TryGetProperty("flowContent", out _)
                ? body.Source("flowContent")
                : FlowTemplate.Named(body.Text("template")).ReadContent());
        JsonObject content = conversion.OrRefuse();
        string label = body.Text("label")?.Trim() is { Length: > 0 } given
            ? given
            : content["label"].Text() ?? "Untitled form";
        content["label"] = label;
        foreach (string name in FlowNaming.From(label))
        {
            var draft = new FlowDraft(name, FlowCatalog.DefaultVariant)
            {
                Label = label,
                ContentJson = content.ToJsonString(WebJson.Options),
            };
            if (await context.Get<FlowCatalog>().FindLastAsync(name, null, context.RequestAborted) is null
                && await context.Get<FlowDrafts>().SaveAsync(draft, context.RequestAborted) is { } version)
            {
                return new(name, version) { Problems = conversion.Problems };
            }
        }

        return null;
    }

    private static async Task<DraftReceipt?> SaveAsync(HttpContext context)
    {
        JsonElement body = await context.BodyAsync();
        JsonObject content = FlowConversion.Parse(body.Member("flowContent"))
            ?? throw Refusals.Bad("flowContent: This must be an object.");
        FlowDraft draft = Ended(context, body.Whole("version")) with
        {
            ContentJson = content.ToJsonString(WebJson.Options),
            Label = content["label"].Text(),
            BasedOn = body.Whole("basedOn"),
        };
        return new(
            draft.Name, await context.Get<FlowDrafts>().SaveAsync(draft, context.RequestAborted) ?? throw Changed());
    }

    private static async Task<bool> DiscardAsync(HttpContext context)
    {
        if (await FindAsync(context) is not { } draft)
        {
            return false;
        }

        FlowDraft ended = Ended(context, context.Query<long>("version", "a whole number") ?? draft.Version);
        return await context.Get<FlowDrafts>().SaveAsync(ended, context.RequestAborted) is not null
            ? true
            : throw Changed();
    }

    private static async Task<RevisionReply?> PublishAsync(HttpContext context)
    {
        JsonElement body = await context.BodyAsync();
        (string name, int? version) = (context.Route("flow"), body.Whole("version"));
        FlowRevision? last =
            await context.Get<FlowCatalog>().FindLastAsync(name, context.Variant(), context.RequestAborted);
        if ((await FindAsync(context))?.Version != version || last?.Number != body.Whole("revision"))
        {
            throw Changed();
        }

        RevisionReply published = await FlowOperations.PublishAsync(context, name, body.Source("flowContent"));
        if (version is not null)
        {
            // Work that was saved in this very moment has a later version, and so stays as the draft.
            await context.Get<FlowDrafts>().SaveAsync(Ended(context, version), CancellationToken.None);
        }

        return published;
    }

    private static FlowDraft Ended(HttpContext context, long? version) =>
        new(context.Route("flow"), context.Variant()) { Version = version };

    private static BadHttpRequestException Changed() =>
        Refusals.Conflict("Someone else has saved or published this form meanwhile. Load it again to see their work.");

    internal sealed record DraftReply(JsonNode? FlowContent, long? Version, int? BasedOn, DateTimeOffset SavedAt);

    internal sealed record DraftReceipt(string Name, long Version)
    {
        /// <summary>What a new draft has left out of its file, or reads differently.</summary>
        public IReadOnlyList<Problem>? Problems { get; init; }
    }
}
