using System.Net;
using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Json;
using FormKit.Webhooks.Endpoints;

namespace FormKit.Webhooks.Receiving.Definitions;

/// <summary>
/// Reads and checks a receiver. An unknown property is an error, since a misspelt one would drop a check.
/// </summary>
internal static class ReceiverReader
{
    private const int MaxReconcileDays = 60;

    public static WebhookReceiver? Read(string name, JsonElement? json, ProblemList problems)
    {
        if (json is null)
        {
            return null;
        }

        var reader = new ObjectReader(json.Value, "", problems);
        reader.Any("$schema");
        reader.String("description");
        var receiver = new WebhookReceiver
        {
            Name = name,
            Format = (WebhookFormat)reader.Choice("format", Vocabulary.Formats),
            Secret = reader.String("secret"),
            PreviousSecret = reader.String("previousSecret"),
            FormIds = reader.OfKind("formIds", JsonValueKind.Array, "an array")?.EnumerateArray()
                .Select(id => id.ToString()).ToArray(),
            AllowedAddresses = reader.Strings("allowedAddresses"),
            MultiSelect = reader.Strings("multiSelect"),
            Api = reader.Object("api", ReadApi),
        };
        reader.RefuseRest();
        if (reader.IsObject)
        {
            Check(receiver, problems);
        }

        return problems.ErrorCount == 0 ? receiver : null;
    }

    public static void Check(WebhookReceiver receiver, ProblemList problems)
    {
        EndpointRules.CheckName(receiver.Name, problems);
        if (!Enum.IsDefined(receiver.Format))
        {
            problems.Error("format", "The format is not one of its enum's values.");
            return;
        }

        EndpointRules.CheckSecret(receiver.Format, receiver.Secret, "secret", problems);
        EndpointRules.CheckSecret(receiver.Format, receiver.PreviousSecret, "previousSecret", problems);
        EndpointRules.CheckMatchable(receiver.FormIds, "formIds", problems);
        bool isVouchedFor = receiver.AllowedAddresses is not null || receiver.Api is { CrossCheck: true };
        if (receiver.Secret is null && (!isVouchedFor || receiver.PreviousSecret is not null))
        {
            problems.Error("secret", "Anyone could post to this receiver. Give it a 'secret', such as \"env:NAME\".");
        }

        foreach ((int index, string address) in (receiver.AllowedAddresses ?? []).Index())
        {
            if (ParseRange(address) is null)
            {
                problems.Error($"allowedAddresses.{index}", "Expected an address, or a range such as 203.0.113.0/24.");
            }
        }

        if (receiver.Api is { } api)
        {
            CheckApi(receiver, api, problems);
        }
    }

    public static IPNetwork? ParseRange(string? text)
    {
        if (IPNetwork.TryParse(text?.Trim(), out IPNetwork range))
        {
            return range;
        }

        return IPAddress.TryParse(text?.Trim(), out IPAddress? address)
            ? new IPNetwork(address, address.GetAddressBytes().Length * 8)
            : null;
    }

    private static JotformApiSettings ReadApi(ObjectReader reader)
    {
        var api = new JotformApiSettings { Key = reader.String("key") ?? "" };
        api = api with
        {
            Url = reader.Url("url") ?? api.Url,
            CrossCheck = reader.Boolean("crossCheck") ?? false,
            ReconcileEvery = reader.Count("reconcileEveryMinutes") is { } minutes
                ? TimeSpan.FromMinutes(minutes)
                : null,
            ReconcileDays = reader.Count("reconcileDays") ?? api.ReconcileDays,
        };
        reader.RefuseRest();
        return api;
    }

    private static void CheckApi(WebhookReceiver receiver, JotformApiSettings api, ProblemList problems)
    {
        EndpointRules.CheckUrl(api.Url, "api.url", problems);
        if (receiver.Format != WebhookFormat.Jotform)
        {
            problems.Error("api", "Only a jotform receiver has an API to ask. Remove this.");
        }

        if (string.IsNullOrEmpty(api.Key) || api.Key.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            problems.Error("api.key", "Give Jotform's API key, or \"env:NAME\".");
        }

        if (api.ReconcileDays is < 1 or > MaxReconcileDays)
        {
            problems.Error("api.reconcileDays", $"Expected 1 to {MaxReconcileDays} days.");
        }

        if (api.ReconcileEvery is { } every && (every.TotalMinutes < 1 || every.TotalDays > api.ReconcileDays))
        {
            problems.Error(
                "api.reconcileEveryMinutes",
                "Expected at least a minute, and no more than 'reconcileDays'.");
        }

        if (api.ReconcileEvery is not null && receiver.FormIds is not { Count: > 0 })
        {
            problems.Error("formIds", "Reconciling needs to know which forms to look at. List their ids.");
        }
    }
}
