namespace FormKit.AspNetCore.Access;

/// <summary>What an admin route needs. A page sends a stranger to sign in, where an API route answers 401.</summary>
internal sealed record AdminRequirement(string Permission, bool IsPage);
