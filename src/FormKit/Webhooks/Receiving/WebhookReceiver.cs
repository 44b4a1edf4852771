using FormKit.Diagnostics;
using FormKit.Json;
using FormKit.Webhooks.Receiving.Definitions;

namespace FormKit.Webhooks.Receiving;

/// <summary>One sender whose webhooks this host accepts.</summary>
public sealed record WebhookReceiver
{
    /// <summary>
    /// Identifies it in its URL and in the log: up to 100 letters, digits, dots, dashes and underscores.
    /// </summary>
    public required string Name { get; init; }

    /// <summary>The sender's format.</summary>
    public required WebhookFormat Format { get; init; }

    /// <summary>
    /// The secret, or <c>env:NAME</c>. Formats with no signature take it as <c>?token=</c>. It is required unless
    /// <see cref="AllowedAddresses"/> or <see cref="JotformApiSettings.CrossCheck"/> vouches for the sender.
    /// </summary>
    public string? Secret { get; init; }

    /// <summary>A secret that is also accepted, while the sender changes over.</summary>
    public string? PreviousSecret { get; init; }

    /// <summary>The only forms to accept, by <see cref="ReceivedSubmission.FormId"/>. The default is any.</summary>
    public IReadOnlyList<string>? FormIds { get; init; }

    /// <summary>
    /// The only addresses or ranges, such as <c>203.0.113.0/24</c>, to accept from. The default is any.
    /// </summary>
    public IReadOnlyList<string>? AllowedAddresses { get; init; }

    /// <summary>Keys of answers that are always lists, even when the sender joins them with commas.</summary>
    public IReadOnlyList<string>? MultiSelect { get; init; }

    /// <summary>For Jotform, access to its API, which needs <c>AddHttp</c>. The default is none.</summary>
    public JotformApiSettings? Api { get; init; }

    /// <summary>Reads a receiver as a <c>receivers/NAME.json</c> file holds it.</summary>
    /// <param name="name">The receiver's name.</param>
    /// <param name="json">Its definition. Comments and trailing commas are allowed.</param>
    /// <returns>The receiver.</returns>
    /// <exception cref="DefinitionException">The definition has problems, all of which are listed.</exception>
    public static WebhookReceiver Parse(string name, string json)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(json);

        var problems = new ProblemList();
        WebhookReceiver? receiver = ReceiverReader.Read(name, DefinitionJson.Parse(json, problems), problems);
        problems.ThrowIfErrors($"The webhook receiver '{name}'");
        return receiver!;
    }

    /// <summary>Gives the name alone, so that logging a receiver shows no secret.</summary>
    /// <returns>The name.</returns>
    public override string ToString() => Name;
}
