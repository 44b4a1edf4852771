using Microsoft.AspNetCore.Authorization;

namespace FormKit.AspNetCore.Access;

internal sealed record PermissionRequirement(string Permission) : IAuthorizationRequirement;
