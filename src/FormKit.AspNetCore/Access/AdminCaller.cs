using System.Security.Claims;
using FormKit.Access;

namespace FormKit.AspNetCore.Access;

/// <summary>A caller whom the key or the policy has let in. With no roles to go by, they may do everything.</summary>
internal sealed record AdminCaller(ClaimsPrincipal User, RoleMap? Roles, bool HasKey)
{
    public bool Can(string permission) => Roles?.Can(User, permission) ?? true;
}
