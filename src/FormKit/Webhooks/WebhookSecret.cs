using System.Security.Cryptography;
using FormKit.Diagnostics;

namespace FormKit.Webhooks;

/// <summary>Makes signing secrets.</summary>
public static class WebhookSecret
{
    /// <summary>What stands for a secret wherever an endpoint or a reply is shown.</summary>
    public const string Hidden = "(hidden)";

    internal const string StandardPrefix = "whsec_";

    private const string EnvironmentPrefix = "env:";

    /// <summary>Makes a random secret of 256 bits, in the Standard Webhooks form. It suits every format.</summary>
    /// <returns>The secret.</returns>
    public static string Generate() => StandardPrefix + Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));

    internal static bool IsReference(string? secret) =>
        secret is not null && secret.StartsWith(EnvironmentPrefix, StringComparison.Ordinal);

    /// <summary>Gives the value that <c>env:NAME</c> stands for, and any other text as it is.</summary>
    internal static string? Resolve(string? secret, string place, ProblemList problems)
    {
        if (!IsReference(secret))
        {
            return secret;
        }

        // A value that was read from a mounted file often ends in a line break.
        string name = secret![EnvironmentPrefix.Length..].Trim();
        string? value = name.Length == 0 ? null : Environment.GetEnvironmentVariable(name)?.Trim();
        if (string.IsNullOrEmpty(value))
        {
            problems.Error(place, $"The environment variable '{name}' is not set. Set it before the host starts.");
            return null;
        }

        return value;
    }
}
