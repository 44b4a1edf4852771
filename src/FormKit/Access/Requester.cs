namespace FormKit.Access;

/// <summary>Whoever asks to do something: a visitor, or a signed-in user with their roles.</summary>
public sealed class Requester
{
    private Requester(bool isSignedIn, string[] roles)
    {
        (IsSignedIn, Roles) = (isSignedIn, roles);
    }

    /// <summary>A visitor who has not signed in, and has only the role <c>anonymous</c>.</summary>
    public static Requester Anonymous { get; } = new(false, [RoleMap.Anonymous]);

    /// <summary>Whether they have signed in.</summary>
    public bool IsSignedIn { get; }

    /// <summary>Their roles, with <c>anonymous</c> or <c>authenticated</c>.</summary>
    public IReadOnlyList<string> Roles { get; }

    /// <summary>A user who has these roles, and <c>authenticated</c>.</summary>
    /// <param name="roles">The roles that the host has given them.</param>
    public static Requester SignedIn(params IEnumerable<string> roles)
    {
        ArgumentNullException.ThrowIfNull(roles);
        return new(true, [.. roles.Append(RoleMap.Authenticated).Distinct()]);
    }
}
