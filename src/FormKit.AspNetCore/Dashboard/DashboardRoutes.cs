using FormKit.AspNetCore.Access;
using FormKit.AspNetCore.Admin;
using FormKit.AspNetCore.Dashboard.Views;
using FormKit.AspNetCore.Rendering;
using Microsoft.AspNetCore.WebUtilities;
using static FormKit.AspNetCore.AdminPermissions;

namespace FormKit.AspNetCore.Dashboard;

internal static class DashboardRoutes
{
    private static readonly (string Path, Type Page, string Permission)[] Pages =
    [
        ("/", typeof(OverviewPage), AdminView),
        ("/flows", typeof(FlowsPage), FlowsView),
        ("/flows/{flow}", typeof(FlowPage), FlowsView),
        ("/flows/{flow}/edit", typeof(FlowEditorPage), FlowsManage),
        ("/flows/{flow}/build", typeof(StudioPage), FlowsManage),
        ("/start-flow", typeof(StartFlowPage), FlowsManage),
        ("/new-flow", typeof(FlowEditorPage), FlowsManage),
        ("/submissions", typeof(SubmissionsPage), SubmissionsView),
        ("/submissions/{id}", typeof(SubmissionPage), SubmissionsView),
        ("/deliveries", typeof(DeliveriesPage), WebhooksView),
        ("/deliveries/{id}", typeof(DeliveryPage), WebhooksView),
        ("/endpoints", typeof(EndpointsPage), WebhooksView),
        ("/endpoints/{name}", typeof(EndpointPage), WebhooksView),
        ("/new-endpoint", typeof(EndpointPage), WebhooksManage),
        ("/received", typeof(ReceivedPage), WebhooksView),
        ("/validators", typeof(ValidatorsPage), ValidatorsView),
        ("/validators/{name}", typeof(ValidatorPage), ValidatorsView),
        ("/new-validator", typeof(ValidatorPage), ValidatorsManage),
        ("/records", typeof(RecordsPage), RecordsView),
        ("/graphql", typeof(GraphQLPage), RecordsManage),
        ("/jobs", typeof(JobsPage), JobsView),
        ("/events", typeof(EventsPage), EventsView),
    ];

    public static void Map(RouteGroupBuilder admin, WebOptions options)
    {
        admin.WithMetadata(Message.Page);
        SignInRoutes.Map(admin, options);
        ExportRoutes.Map(admin);
        EndpointPortal.Map(admin);
        ResultsRoutes.Map(admin);
        SubmissionEditor.Map(admin);
        GraphQLRoute.Map(admin);
        Studio.StudioRoutes.Map(admin);
        foreach ((string path, Type page, string permission) in Pages)
        {
            admin.On("GET", path, context => Task.FromResult<IResult>(new View(page, new AdminVisit(context))))
                .Guard(new AdminRequirement(permission, IsPage: true));
        }

        admin.On(
            "GET",
            "/submissions/{id}/pdf",
            SubmissionPdf.SendAsync).Guard(new AdminRequirement(SubmissionsView, IsPage: true));
        admin.On("POST", "/flow-preview", FlowPreview.RenderAsync).RequireFormKitAdmin(FlowsManage);

        // A form can only post, and the dashboard may be mapped without the admin API.
        foreach (AdminOperation operation in AdminRoutes.Operations.Where(one => one.Method != "GET"))
        {
            admin.On(
                "POST",
                $"/actions/{operation.Method.ToLowerInvariant()}{operation.Path}",
                context => ActAsync(context, operation))
                .RequireFormKitAdmin(operation.Permission);
        }
    }

    private static async Task<IResult> ActAsync(HttpContext context, AdminOperation operation)
    {
        string? back = context.Query("return");
        IResult reply = await operation.ReplyAsync(context);
        return LocalPath.IsSafe(back)
            ? new SeeOther(QueryHelpers.AddQueryString(back, AdminVisit.Done, operation.Id))
            : reply;
    }
}
