using FormKit.Access;
using Microsoft.AspNetCore.Authorization;

namespace FormKit.AspNetCore.Access;

internal sealed class PermissionHandler(RoleMap? roles = null) : AuthorizationHandler<PermissionRequirement>
{
    protected override Task HandleRequirementAsync(
        AuthorizationHandlerContext context,
        PermissionRequirement requirement)
    {
        if (roles?.Can(context.User, requirement.Permission) == true)
        {
            context.Succeed(requirement);
        }

        return Task.CompletedTask;
    }
}
