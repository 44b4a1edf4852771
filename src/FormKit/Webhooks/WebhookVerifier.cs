using FormKit.Diagnostics;
using FormKit.Webhooks.Endpoints;
using FormKit.Webhooks.Formats;
using FormKit.Webhooks.Signing;

namespace FormKit.Webhooks;

/// <summary>
/// Checks a webhook's signature or token, on its raw bytes and in constant time. It needs no container, store or web
/// framework. Immutable and thread-safe.
/// </summary>
public sealed class WebhookVerifier
{
    private readonly SignatureScheme _scheme;
    private readonly SigningKey[] _keys;

    /// <summary>Makes a verifier for one sender.</summary>
    /// <param name="format">The sender's format.</param>
    /// <param name="secrets">The secret or, during a rotation, each one that is good.</param>
    /// <exception cref="ArgumentException">There is no secret, or one is blank or malformed.</exception>
    public WebhookVerifier(WebhookFormat format, params IReadOnlyList<string> secrets)
    {
        ArgumentNullException.ThrowIfNull(secrets);
        if (!Enum.IsDefined(format))
        {
            throw new ArgumentOutOfRangeException(nameof(format));
        }

        var problems = new ProblemList();
        foreach (string? secret in secrets.DefaultIfEmpty())
        {
            EndpointRules.CheckSecret(format, secret ?? "", "secret", problems);
        }

        if (problems.ErrorCount > 0)
        {
            throw new ArgumentException(problems.All[0].Message, nameof(secrets));
        }

        _scheme = FormatProfile.Of(format).Signature;
        _keys = [.. secrets.Select(secret => _scheme.KeyOf(secret)!)];
    }

    /// <summary>
    /// The clock that a Standard Webhooks timestamp must be within five minutes of. The default is the system's.
    /// </summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Checks a request. A missing or malformed signature is a refusal, never an exception.</summary>
    /// <param name="request">The request.</param>
    /// <returns>The verdict.</returns>
    public WebhookVerification Verify(IncomingWebhook request)
    {
        ArgumentNullException.ThrowIfNull(request);

        return new WebhookVerification(_scheme.Refuse(request, _keys, Clock.GetUtcNow()));
    }
}
