using FormKit.Conditions;
using FormKit.Diagnostics;
using FormKit.Jobs;
using FormKit.Json;
using FormKit.Webhooks.Endpoints;

namespace FormKit.Webhooks;

/// <summary>Where to send webhooks, which ones, and in what format.</summary>
public sealed record WebhookEndpoint
{
    internal const int UsualConcurrency = 16;

    /// <summary>Identifies it in the log: up to 100 letters, digits, dots, dashes and underscores.</summary>
    public required string Name { get; init; }

    /// <summary>Where to post. A change also applies to deliveries that are waiting.</summary>
    public required Uri Url { get; init; }

    /// <summary>
    /// The flows whose submissions it gets, or <c>*</c> for all. The default is all, unless <see cref="Events"/> is
    /// set. Naming flows also keeps out the events of other flows: their publications, and the records that their
    /// submissions write.
    /// </summary>
    public IReadOnlyList<string>? Flows { get; init; }

    /// <summary>The other event types that it gets, such as <c>invoice.paid</c>, <c>record.*</c> or <c>*</c>.</summary>
    public IReadOnlyList<string>? Events { get; init; }

    /// <summary>When it hears of a submission. The default is at the end only.</summary>
    public WebhookFrequency Frequency { get; init; }

    /// <summary>The default is <see cref="WebhookFormat.Standard"/>.</summary>
    public WebhookFormat Format { get; init; }

    /// <summary>
    /// The signing secret, or <c>env:NAME</c> to read it from the environment. With none, requests are not signed.
    /// </summary>
    public string? Secret { get; init; }

    /// <summary>
    /// The secret that is being retired. Until <see cref="PreviousSecretExpiresAt"/>, the standard format signs with
    /// both, and the others, which have room for one signature, keep to this one.
    /// </summary>
    public string? PreviousSecret { get; init; }

    /// <summary>When <see cref="PreviousSecret"/> stops being used. Required with it.</summary>
    public DateTimeOffset? PreviousSecretExpiresAt { get; init; }

    /// <summary>
    /// Sends only when the answers, or an event's data, match. It sees them before <see cref="Mapping"/>.
    /// </summary>
    public Condition? When { get; init; }

    /// <summary>Extra request headers. A value may be <c>env:NAME</c>.</summary>
    public IReadOnlyDictionary<string, string>? Headers { get; init; }

    /// <summary>Chooses and renames the answers, or an event's data.</summary>
    public FieldMapping? Mapping { get; init; }

    /// <summary>
    /// For the Formsort format, where the answers go. The default is <see cref="AnswerShape.Nested"/>.
    /// </summary>
    public AnswerShape Shape { get; init; }

    /// <summary>
    /// For the Formsort format, the key of the responder's id. The default is <c>responder_uuid</c>, except in the flat
    /// shape, which leaves the id out.
    /// </summary>
    public string? ResponderAlias { get; init; }

    /// <summary>
    /// For the Jotform and Webhook Actions formats, the form's number. The default is one derived from the flow's name.
    /// </summary>
    public string? FormId { get; init; }

    /// <summary>
    /// For the Jotform format, whether <c>ip</c> holds the address of the request that gave the answers. It is then kept
    /// with the delivery. The default is false.
    /// </summary>
    public bool SendIp { get; init; }

    /// <summary>The waits between attempts. The default is the format's.</summary>
    public RetrySchedule? Retry { get; init; }

    /// <summary>The time allowed for one attempt, up to five minutes. The default is the format's.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The most requests that one host has open to it, from 1 to 1,000. The default is 16.</summary>
    public int MaxConcurrency { get; init; } = UsualConcurrency;

    /// <summary>The flows whose submissions it takes, where <c>*</c> is all of them.</summary>
    internal IReadOnlyList<string> FlowsOrDefault => Flows ?? (Events is null ? ["*"] : []);

    /// <summary>Reads an endpoint as a <c>webhooks/NAME.json</c> file holds it.</summary>
    /// <param name="name">The endpoint's name.</param>
    /// <param name="json">Its definition. Comments and trailing commas are allowed.</param>
    /// <returns>The endpoint.</returns>
    /// <exception cref="DefinitionException">The definition has problems, all of which are listed.</exception>
    public static WebhookEndpoint Parse(string name, string json)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(json);

        var problems = new ProblemList();
        WebhookEndpoint? endpoint = EndpointReader.Read(name, DefinitionJson.Parse(json, problems), problems);
        problems.ThrowIfErrors($"The webhook endpoint '{name}'");
        return endpoint!;
    }

    /// <summary>Gives the definition as <see cref="Parse"/> reads it, with whatever secrets it holds.</summary>
    /// <returns>JSON.</returns>
    public string ToJson() => JsonOutput.ToText(writer => EndpointWriter.Write(writer, this), indented: true);

    /// <summary>Gives the name alone, so that logging an endpoint shows no secret.</summary>
    /// <returns>The name.</returns>
    public override string ToString() => Name;
}
