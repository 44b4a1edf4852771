using System.Text.Json;
using FormKit.Json;
using FormKit.Text;
using FormKit.Webhooks;
using FormKit.Webhooks.Endpoints;
using FormKit.Webhooks.Receiving;
using FormKit.Webhooks.Receiving.Definitions;

namespace FormKit.Projects.Webhooks;

/// <summary>
/// The endpoints in <c>webhooks/</c> and the receivers in <c>receivers/</c>. No <c>env:</c> value is read here.
/// </summary>
internal sealed class WebhooksPart : ProjectPart
{
    private const int MaxMegabytes = 1;

    private readonly List<WebhookEndpoint> _endpoints = [];
    private readonly List<WebhookReceiver> _receivers = [];

    public WebhooksPart(ProjectReader reader)
    {
        string[] flows =
        [
            .. reader.Files("flows", ".json")
                .Select(file => file.Path.Split('/') is [_, var flow, _] ? flow : file.Name),
        ];
        foreach (ProjectFile file in FilesIn(reader, "webhooks"))
        {
            if (EndpointReader.Read(file.Name, Parse(file), file.Problems) is { } endpoint)
            {
                _endpoints.Add(endpoint);
                WarnOfUnknownFlows(endpoint, flows, file);
            }
        }

        foreach (ProjectFile file in FilesIn(reader, "receivers"))
        {
            if (ReceiverReader.Read(file.Name, Parse(file), file.Problems) is { } receiver)
            {
                _receivers.Add(receiver);
            }
        }
    }

    public override void AddTo(FormKitBuilder builder)
    {
        _endpoints.ForEach(endpoint => builder.AddWebhook(endpoint));
        _receivers.ForEach(receiver => builder.AddReceiver(receiver));
    }

    private static List<ProjectFile> FilesIn(ProjectReader reader, string folder)
    {
        Dictionary<string, ProjectFile> byName = [];
        foreach (ProjectFile file in reader.Files(folder, ".json").Where(file => !byName.TryAdd(file.Name, file)))
        {
            file.Problems.Error("", $"{byName[file.Name].Path} has the same name. Rename one.");
        }

        return [.. byName.Values];
    }

    private static JsonElement? Parse(ProjectFile file) =>
        file.ReadText(MaxMegabytes) is { } text ? DefinitionJson.Parse(text, file.Problems) : null;

    private static void WarnOfUnknownFlows(WebhookEndpoint endpoint, string[] flows, ProjectFile file)
    {
        foreach ((int index, string flow) in (endpoint.Flows ?? []).Index()
            .Where(one => one.Item != "*" && !flows.Contains(one.Item)))
        {
            file.Problems.Warn(
                $"flows.{index}",
                $"The folder has no flow '{flow}', so the host must declare it.{Spelling.Hint(flow, flows)}");
        }
    }
}
