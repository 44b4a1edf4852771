using System.Text.Json;
using FormKit.Flows;
using FormKit.Flows.Content;
using FormKit.Validation;
using static FormKit.AspNetCore.Admin.AdminOperation;
using static FormKit.AspNetCore.Admin.OpenApiDocument;
using static FormKit.AspNetCore.AdminPermissions;

namespace FormKit.AspNetCore.Admin;

internal static class FlowOperations
{
    public static IEnumerable<AdminOperation> All =>
    [
        Of("GET /flows", FlowsView, "Lists the current revision of each flow and variant.", async context =>
            Pagination.Of(context).Cut(
                await context.Get<FlowCatalog>().ListAsync(context.RequestAborted)).Select(RevisionReply.Brief))
            with { Query = Pagination.Parameters },
        Of("POST /flows", FlowsManage, "Imports a new flow and publishes it.", ImportAsync) with
        {
            Status = StatusCodes.Status201Created,
            Body = () => ObjectOf(
                ("label", Typed("string")),
                ("name?", Typed("string", "The default is made from the label, and numbered if that is taken.")),
                ("flowContent", FlowContent())),
        },
        Of("POST /flow-checks", FlowsManage, "Lists a flow's problems, and stores nothing.", async context => new
        {
            Problems = await context.Get<FlowCatalog>().CheckAsync(
                (await context.BodyAsync()).Source("flowContent"),
                context.RequestAborted),
        }) with { Body = () => ObjectOf(("flowContent", FlowContent())) },
        Of(
            "GET /flows/{flow}",
            FlowsView,
            "Gives the current revision.",
            async context => RevisionReply.Whole(await context.FlowAsync()))
            with { Query = ["variant"] },
        Act("DELETE /flows/{flow}", FlowsManage, "Retires a flow. Its revisions and submissions stay.", context =>
            context.Get<FlowCatalog>().RetireAsync(
                context.Route("flow"),
                context.Query("variant"),
                context.RequestAborted))
            with { Query = ["variant"], Done = "The flow is retired." },
        Of("GET /flows/{flow}/revisions", FlowsView, "Lists a flow's revisions, the newest first.", async context =>
            Pagination.Of(context)
                .Cut(await context.Get<FlowCatalog>()
                    .GetHistoryAsync(context.Route("flow"), context.Query("variant"), context.RequestAborted))
                .Select(RevisionReply.Brief))
            with { Query = ["variant", .. Pagination.Parameters] },
        Of("POST /flows/{flow}/revisions", FlowsManage, "Publishes a revision.", async context =>
            await PublishAsync(context, context.Route("flow"), (await context.BodyAsync()).Source("flowContent")))
            with
            {
                Status = StatusCodes.Status201Created,
                Query = ["variant"],
                Body = () => ObjectOf(("flowContent", FlowContent())),
                Done = "Published.",
            },
        Of("GET /revisions/{id}", FlowsView, "Gives a revision.", async context =>
            await FindRevisionAsync(context) is { } revision ? RevisionReply.Whole(revision) : null),
        Of("POST /revisions/{id}/restore", FlowsManage, "Publishes an earlier revision again.", async context =>
            await FindRevisionAsync(context) is { } revision
                ? RevisionReply.Whole(await context.Get<FlowCatalog>().RollBackAsync(revision, context.RequestAborted))
                : null)
            with { Status = StatusCodes.Status201Created, Done = "That revision is published again." },
    ];

    public static async Task<RevisionReply> PublishAsync(HttpContext context, string name, FlowSource source)
    {
        PublishResult result = await context.Get<FlowCatalog>()
            .PublishAsync(name, source, context.Query("variant"), context.RequestAborted);
        Refuse(result.Problems);
        return RevisionReply.Whole(result.Revision!) with { Warnings = result.Problems };
    }

    private static ValueTask<FlowRevision?> FindRevisionAsync(HttpContext context) =>
        context.Get<FlowCatalog>().FindRevisionAsync(context.Route("id"), context.RequestAborted);

    // Importing never replaces a flow, or joins a retired one's submissions.
    private static async Task<RevisionReply?> ImportAsync(HttpContext context)
    {
        var flows = context.Get<FlowCatalog>();
        JsonElement body = await context.BodyAsync();
        (string source, string? label, string? chosen) =
            (body.Source("flowContent"), body.Text("label"), body.Text("name"));
        Refuse(await flows.CheckAsync(source, context.RequestAborted));
        FlowContent content = Flows.Content.FlowContent.Parse(
            source, isStored: false, context.Get<IOptions<FormValidationOptions>>().Value);
        IEnumerable<string> names = chosen is null
            ? FlowNaming.From(label ?? throw Refusals.Bad("label: The body must have this property."))
            : [chosen];
        foreach (string name in names)
        {
            if (await flows.FindLastAsync(name, context.Variant(), context.RequestAborted) is null)
            {
                return await PublishAsync(context, name, content with { Label = label ?? content.Label });
            }
        }

        throw Refusals.Conflict($"There is already a flow '{chosen}'. Publish a revision of it.");
    }

    private static void Refuse(IReadOnlyList<Problem> problems)
    {
        if (problems.Any(problem => problem.Severity == IssueSeverity.Error))
        {
            throw new DefinitionException(
                "The flow",
                [.. problems.Select(one => one with { Place = $"flowContent.{one.Place}".TrimEnd('.') })]);
        }
    }
}
