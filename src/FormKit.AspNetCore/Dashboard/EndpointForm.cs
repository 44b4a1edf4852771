using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.Diagnostics;
using FormKit.Json;
using FormKit.Webhooks;
using FormKit.Webhooks.Endpoints;

namespace FormKit.AspNetCore.Dashboard;

/// <summary>
/// An endpoint as its page's fields hold it. What has no field of its own is kept in <see cref="More"/>.
/// </summary>
internal sealed record EndpointForm
{
    private static readonly string[] OwnFields =
        ["url", "flows", "events", "frequency", "format", "headers", "secret", "previousSecret",
            "previousSecretExpiresAt"];

    public string Name { get; init; } = "";

    public string Url { get; init; } = "";

    public IReadOnlyList<string> Flows { get; init; } = ["*"];

    public string Events { get; init; } = "";

    public string Frequency { get; init; } = Vocabulary.Frequencies[0];

    public string Format { get; init; } = Vocabulary.Formats[0];

    /// <summary>One <c>Name: value</c> on each line.</summary>
    public string Headers { get; init; } = "";

    /// <summary>A secret that the receiver already has, or nothing.</summary>
    public string Secret { get; init; } = "";

    /// <summary>A JSON object, or nothing.</summary>
    public string More { get; init; } = "";

    public static EndpointForm Of(WebhookEndpoint endpoint)
    {
        JsonObject rest = JsonNode.Parse(endpoint.ToJson())!.AsObject();
        Array.ForEach(OwnFields, name => rest.Remove(name));
        if (endpoint.MaxConcurrency == WebhookEndpoint.UsualConcurrency)
        {
            rest.Remove("maxConcurrency");
        }

        return new EndpointForm
        {
            Name = endpoint.Name,
            Url = endpoint.Url.OriginalString,
            Flows = endpoint.FlowsOrDefault,
            Events = string.Join(", ", endpoint.Events ?? []),
            Frequency = Vocabulary.Frequencies[(int)endpoint.Frequency],
            Format = Vocabulary.Formats[(int)endpoint.Format],
            Headers = string.Join('\n', endpoint.Headers?.Select(header => $"{header.Key}: {header.Value}") ?? []),
            More = rest.Count == 0 ? "" : WebJson.Show(rest),
        };
    }

    public static EndpointForm Read(IFormCollection posted, string? name) => new()
    {
        Name = name ?? posted["name"].ToString().Trim(),
        Url = posted["url"].ToString().Trim(),
        Flows = [.. posted["flows"].OfType<string>()],
        Events = posted["events"].ToString(),
        Frequency = posted["frequency"].ToString(),
        Format = posted["format"].ToString(),
        Headers = posted["headers"].ToString(),
        Secret = posted["secret"].ToString().Trim(),
        More = posted["more"].ToString(),
    };

    /// <summary>The endpoint, with no secret but the one that was typed.</summary>
    /// <exception cref="DefinitionException">A field is wrong.</exception>
    public WebhookEndpoint ToEndpoint()
    {
        var problems = new ProblemList();
        JsonObject json = ReadMore(problems);
        string[] events = Events.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        if (Flows.Count + events.Length == 0)
        {
            problems.Error("flows", "Choose a flow, or name an event.");
        }

        if (Flows.Count > 1 && Flows.Contains("*"))
        {
            problems.Error("flows", "Tick either All flows or some of them, not both.");
        }

        json["url"] = Url;
        json["flows"] = Flows.Count == 0 ? null : WebJson.ToNode(Flows);
        json["events"] = events.Length == 0 ? null : WebJson.ToNode(events);
        json["frequency"] = Frequency;
        json["format"] = Format;
        json["headers"] = ReadHeaders(problems);
        json["secret"] = Secret.Length == 0 ? null : Secret;
        problems.ThrowIfErrors("The endpoint");
        return WebhookEndpoint.Parse(Name, json.ToJsonString());
    }

    private JsonObject ReadMore(ProblemList problems)
    {
        var own = new ProblemList();
        if (!string.IsNullOrWhiteSpace(More) && DefinitionJson.Parse(More, own) is { } parsed
            && JsonSerializer.SerializeToNode(parsed) is JsonObject more)
        {
            return more;
        }

        if (!string.IsNullOrWhiteSpace(More))
        {
            string reason = own.All is [var first, ..] ? $" {first.Message}" : "";
            problems.Error("more", $"Further settings must be a JSON object.{reason}");
        }

        return [];
    }

    private JsonObject? ReadHeaders(ProblemList problems)
    {
        JsonObject headers = [];
        foreach (string line in Headers.Split(
            '\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            if (line.Split(':', 2, StringSplitOptions.TrimEntries) is not [var name, var value]
                || !headers.TryAdd(name, value))
            {
                problems.Error("headers", "Write each header once, on a line of its own, as Name: value.");
            }
        }

        return headers.Count == 0 ? null : headers;
    }
}
