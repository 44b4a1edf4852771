using System.Collections.Frozen;
using System.Text.Json;
using System.Text.RegularExpressions;
using FormKit.Diagnostics;
using FormKit.Json;

namespace FormKit.Access;

/// <summary>What each role may do, as permissions named <c>resource.action</c>. Immutable and thread-safe.</summary>
public sealed partial class RoleMap
{
    /// <summary>The role of everyone who has not signed in.</summary>
    public const string Anonymous = "anonymous";

    /// <summary>The role of everyone who has signed in.</summary>
    public const string Authenticated = "authenticated";

    /// <summary>The role that may do everything, whatever the map says.</summary>
    public const string Superadmin = "superadmin";

    private readonly FrozenDictionary<string, FrozenSet<string>> _roles;

    private RoleMap(Dictionary<string, FrozenSet<string>> roles)
    {
        _roles = roles.ToFrozenDictionary();
        Roles = [.. roles.Keys.Union([Anonymous, Authenticated, Superadmin]).Order(StringComparer.Ordinal)];
    }

    /// <summary>The names of the roles, with the three that are built in.</summary>
    public IReadOnlyList<string> Roles { get; }

    /// <summary>Reads a map such as <c>{"support": ["submissions.view"]}</c>.</summary>
    /// <param name="json">An object of role to an array of permissions.</param>
    /// <exception cref="DefinitionException">It is no such object. Every problem is listed.</exception>
    public static RoleMap Parse(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        var problems = new ProblemList();
        Dictionary<string, FrozenSet<string>> roles = [];
        JsonElement? root = DefinitionJson.Parse(json, problems);
        if (root is { ValueKind: JsonValueKind.Object } map)
        {
            foreach (JsonProperty role in map.EnumerateObject())
            {
                roles[role.Name] = ReadPermissions(role, problems).ToFrozenSet();
            }
        }
        else if (root is not null)
        {
            problems.Error("", "Write an object of role to permissions, such as {\"editor\": [\"flows.manage\"]}.");
        }

        problems.ThrowIfErrors("The role map");
        return new RoleMap(roles);
    }

    /// <summary>Gives a map in which each role of <paramref name="overrides"/> replaces the one of its name.</summary>
    /// <param name="overrides">The roles to add or replace.</param>
    public RoleMap With(RoleMap overrides)
    {
        ArgumentNullException.ThrowIfNull(overrides);
        return new RoleMap(overrides._roles.UnionBy(_roles, role => role.Key).ToDictionary());
    }

    /// <summary>Whether one of the requester's roles has the permission. Names are compared exactly.</summary>
    /// <param name="requester">Who asks.</param>
    /// <param name="permission">Such as <c>orders.delete</c>.</param>
    public bool Can(Requester requester, string permission)
    {
        ArgumentNullException.ThrowIfNull(requester);
        ArgumentException.ThrowIfNullOrEmpty(permission);
        return requester.Roles.Any(
            role => role == Superadmin || _roles.GetValueOrDefault(role)?.Contains(permission) == true);
    }

    private static IEnumerable<string> ReadPermissions(JsonProperty role, ProblemList problems)
    {
        if (role.Value.ValueKind != JsonValueKind.Array)
        {
            problems.Error(role.Name, "A role's permissions must be an array.");
            yield break;
        }

        foreach ((int at, JsonElement item) in role.Value.EnumerateArray().Index())
        {
            if (item.ValueKind == JsonValueKind.String && Permission().IsMatch(item.GetString()!))
            {
                yield return item.GetString()!;
            }
            else
            {
                problems.Error(
                    ProblemList.Join(role.Name, at),
                    "A permission is written as resource.action, such as \"orders.delete\", with no wildcard.");
            }
        }
    }

    [GeneratedRegex(@"\A[^\s.*]+(?:\.[^\s.*]+)+\z")]
    private static partial Regex Permission();
}
