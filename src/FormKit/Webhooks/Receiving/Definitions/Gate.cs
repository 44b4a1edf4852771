using System.Net;
using FormKit.Diagnostics;

namespace FormKit.Webhooks.Receiving.Definitions;

/// <summary>
/// A receiver made ready for use: checked, and with its secrets read. It decides who gets in. Immutable.
/// </summary>
internal sealed class Gate
{
    private readonly WebhookVerifier? _verifier;
    private readonly IPNetwork[]? _ranges;

    /// <exception cref="DefinitionException">The receiver is not usable.</exception>
    public Gate(WebhookReceiver receiver, TimeProvider time)
    {
        var problems = new ProblemList();

        // A reference that cannot be read stays as it is, so that it causes one problem and not two.
        string? Resolve(string? secret, string place) => WebhookSecret.Resolve(secret, place, problems) ?? secret;
        Receiver = receiver with
        {
            Secret = Resolve(receiver.Secret, "secret"),
            PreviousSecret = Resolve(receiver.PreviousSecret, "previousSecret"),
            Api = receiver.Api is { } api ? api with { Key = Resolve(api.Key, "api.key")! } : null,
        };
        ReceiverReader.Check(Receiver, problems);
        problems.ThrowIfErrors($"The webhook receiver '{receiver.Name}'");

        string[] secrets = [.. new[] { Receiver.Secret, Receiver.PreviousSecret }.OfType<string>()];
        _verifier = secrets.Length == 0 ? null : new WebhookVerifier(receiver.Format, secrets) { Clock = time };
        _ranges = receiver.AllowedAddresses?.Select(address => ReceiverReader.ParseRange(address)!.Value).ToArray();
    }

    public WebhookReceiver Receiver { get; }

    /// <summary>Says why the sender is refused, or gives null. It does not parse the body.</summary>
    public string? Refuse(IncomingWebhook request)
    {
        IPAddress? sender = request.RemoteAddress is { IsIPv4MappedToIPv6: true } mapped
            ? mapped.MapToIPv4()
            : request.RemoteAddress;
        return _ranges is not null && (sender is null || !Array.Exists(_ranges, range => range.Contains(sender)))
            ? "This receiver does not accept requests from that address."
            : _verifier?.Verify(request).Reason;
    }

    public bool Accepts(string? formId) => Receiver.FormIds is not { } ids || ids.Contains(formId);
}
