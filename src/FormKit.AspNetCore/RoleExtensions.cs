using System.Security.Claims;
using FormKit.Access;
using FormKit.AspNetCore.Access;
using Microsoft.AspNetCore.Authorization;

namespace FormKit;

/// <summary>Applies a <see cref="RoleMap"/> to the host's own users.</summary>
public static class RoleExtensions
{
    /// <summary>
    /// Whether a user has the permission, by the roles that <see cref="ClaimsPrincipal.IsInRole"/> gives them.
    /// </summary>
    /// <param name="roles">The map.</param>
    /// <param name="user">The user, signed in or not.</param>
    /// <param name="permission">Such as <c>orders.delete</c>.</param>
    public static bool Can(this RoleMap roles, ClaimsPrincipal user, string permission)
    {
        ArgumentNullException.ThrowIfNull(roles);
        ArgumentNullException.ThrowIfNull(user);
        bool signedIn = user.Identities.Any(identity => identity.IsAuthenticated);
        return roles.Can(
            signedIn ? Requester.SignedIn(roles.Roles.Where(user.IsInRole)) : Requester.Anonymous,
            permission);
    }

    /// <summary>
    /// Makes a policy need a permission of the map that <c>AddRoles</c> declared. With no map, nobody has it.
    /// </summary>
    /// <param name="policy">The policy.</param>
    /// <param name="permission">Such as <c>orders.delete</c>.</param>
    public static AuthorizationPolicyBuilder RequirePermission(
        this AuthorizationPolicyBuilder policy,
        string permission)
    {
        ArgumentNullException.ThrowIfNull(policy);
        ArgumentException.ThrowIfNullOrEmpty(permission);
        return policy.AddRequirements(new PermissionRequirement(permission));
    }
}
