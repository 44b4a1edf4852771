using System.Globalization;
using System.Text.Json;
using FormKit.Conditions;
using FormKit.Diagnostics;
using FormKit.Jobs;
using FormKit.Json;
using FormKit.Webhooks.Formats;

namespace FormKit.Webhooks.Endpoints;

/// <summary>
/// Reads an endpoint's JSON. An unknown property is an error: a misspelt <c>flows</c> would send every flow.
/// </summary>
internal static class EndpointReader
{
    private static readonly Uri StandIn = new("https://invalid/");
    private static readonly string[] Times = ["yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz", "yyyy-MM-ddTHH:mmzzz"];

    public static WebhookEndpoint? Read(string name, JsonElement? json, ProblemList problems)
    {
        if (json is null)
        {
            return null;
        }

        var reader = new ObjectReader(json.Value, "", problems);
        reader.Any("$schema");
        reader.String("description");
        var endpoint = new WebhookEndpoint
        {
            Name = name,
            Url = reader.Url("url", required: true) ?? StandIn,
            Flows = reader.Strings("flows"),
            Events = reader.Strings("events"),
            Frequency = (WebhookFrequency)reader.Choice("frequency", Vocabulary.Frequencies),
            Format = (WebhookFormat)reader.Choice("format", Vocabulary.Formats),
            Secret = reader.String("secret"),
            PreviousSecret = reader.String("previousSecret"),
            PreviousSecretExpiresAt = ReadTime(reader, "previousSecretExpiresAt"),
            When = Condition.Read(reader, "when"),
            Headers = ReadTexts(reader, "headers"),
            Mapping = reader.Object("mapping", ReadMapping),
            Shape = (AnswerShape)reader.Choice("shape", Vocabulary.Shapes),
            ResponderAlias = reader.String("responderAlias"),
            FormId = reader.Any("formId")?.ToString(),
            SendIp = reader.Boolean("sendIp") ?? false,
            Retry = ReadRetry(reader),
            Timeout = reader.Seconds("timeoutSeconds", EndpointRules.MaxTimeoutSeconds),
        };
        endpoint = endpoint with { MaxConcurrency = reader.Count("maxConcurrency") ?? endpoint.MaxConcurrency };
        reader.RefuseRest();
        EndpointRules.Check(endpoint, problems);
        return problems.ErrorCount == 0 ? endpoint : null;
    }

    public static Uri? Url(this ObjectReader reader, string name, bool required = false)
    {
        if (reader.String(name, required) is not { } text)
        {
            return null;
        }

        if (!Uri.TryCreate(text.Trim(), UriKind.Absolute, out Uri? url))
        {
            reader.Error(name, EndpointRules.NotAUrl);
        }

        return url;
    }

    private static DateTimeOffset? ReadTime(ObjectReader reader, string name)
    {
        if (reader.String(name)?.Trim().ToUpperInvariant().Replace(' ', 'T') is not { } text)
        {
            return null;
        }

        string withOffset = text.Replace("Z", "+00:00", StringComparison.Ordinal);
        if (DateTimeOffset.TryParseExact(
                withOffset, Times, CultureInfo.InvariantCulture, default, out DateTimeOffset time))
        {
            return time;
        }

        reader.Error(name, "Expected a time with its offset, such as 2030-01-31T12:00:00Z.");
        return DateTimeOffset.MinValue;
    }

    private static IReadOnlyDictionary<string, string>? ReadTexts(ObjectReader reader, string name) =>
        reader.Map(name, (value, place) =>
        {
            if (value.ValueKind != JsonValueKind.String)
            {
                reader.Problems.Error(place, $"Expected a string, but found {ObjectReader.Describe(value)}.");
            }

            return value.ToString();
        });

    private static FieldMapping ReadMapping(ObjectReader reader)
    {
        var mapping = new FieldMapping
        {
            Pick = reader.Strings("pick"),
            Drop = reader.Strings("drop"),
            Rename = ReadTexts(reader, "rename"),
        };
        reader.RefuseRest();
        return mapping;
    }

    private static RetrySchedule? ReadRetry(ObjectReader reader)
    {
        double jitter = reader.OfKind("retryJitter", JsonValueKind.Number, "a number")?.GetDouble() ?? 0;
        if (jitter is < 0 or > 1)
        {
            reader.Error("retryJitter", "Expected a share from 0 to 1.");
        }

        switch (reader.Any("retry"))
        {
            case null:
                return null;
            case { ValueKind: JsonValueKind.String } word:
                return FormatProfile.All[reader.IndexOf("retry", word.GetString()!, Vocabulary.Formats)].Retry;
            case { ValueKind: JsonValueKind.Array } waits when waits.EnumerateArray().All(IsWait):
                return new RetrySchedule(waits.EnumerateArray().Select(wait => TimeSpan.FromSeconds(wait.GetDouble())))
                {
                    Jitter = Math.Clamp(jitter, 0, 1),
                };
            default:
                reader.Error("retry", "Expected a format's name, or an array of waits in seconds from 0 to a year.");
                return null;
        }
    }

    private static bool IsWait(JsonElement wait) =>
        wait.ValueKind == JsonValueKind.Number
        && wait.TryGetDouble(out double seconds)
        && seconds >= 0
        && seconds <= RetrySchedule.MaxWait.TotalSeconds;
}
