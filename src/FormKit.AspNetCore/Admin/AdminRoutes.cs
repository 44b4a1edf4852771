namespace FormKit.AspNetCore.Admin;

internal static class AdminRoutes
{
    public static readonly IReadOnlyList<AdminOperation> Operations =
    [
        .. FlowOperations.All,
        .. Studio.DraftOperations.All,
        .. ValidatorOperations.All,
        .. SubmissionOperations.All,
        .. EndpointOperations.All,
        .. DeliveryOperations.All,
        .. JobOperations.All,
        ImportOperation.Operation,
    ];

    public static void Map(IEndpointRouteBuilder api)
    {
        api.On(
            "GET",
            "/spec",
            context => Task.FromResult(WebJson.Reply(OpenApiDocument.Write(context))))
            .RequireFormKitAdmin(AdminPermissions.AdminView);
        Dashboard.ExportRoutes.MapTenant(api);
        foreach (AdminOperation operation in Operations)
        {
            api.On(operation.Method, operation.Path, operation.ReplyAsync).RequireFormKitAdmin(operation.Permission);
        }
    }
}
