using System.Buffers;
using FormKit.Diagnostics;
using FormKit.Events;
using FormKit.Webhooks.Formats;
using FormKit.Webhooks.Signing;

namespace FormKit.Webhooks.Endpoints;

/// <summary>What makes an endpoint usable, however it was declared. No message repeats a secret or a URL.</summary>
internal static class EndpointRules
{
    public const int MaxTimeoutSeconds = 300;
    public const string NotAUrl = "Expected a whole URL that begins with https:// or http://.";

    private const int MaxNameLength = 100;
    private const int MaxConcurrency = 1000;
    private const int MaxFormDigits = 18;

    private static readonly SearchValues<char> HeaderNameCharacters =
        SearchValues.Create("!#$%&'*+-.^_`|~0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

    private static readonly string[] OwnHeaders =
    [
        "Connection", "Content-Length", "Content-Type", "Expect", "Host", "Transfer-Encoding", "Upgrade",
        StandardScheme.IdHeader, StandardScheme.TimestampHeader, StandardScheme.SignatureHeader,
    ];

    public static void Check(WebhookEndpoint endpoint, ProblemList problems)
    {
        CheckName(endpoint.Name, problems);
        CheckUrl(endpoint.Url, "url", problems);
        if (!Enum.IsDefined(endpoint.Format) || !Enum.IsDefined(endpoint.Frequency) || !Enum.IsDefined(endpoint.Shape))
        {
            problems.Error("", "The format, frequency or shape is not one of its enum's values.");
            return;
        }

        CheckSecret(endpoint.Format, endpoint.Secret, "secret", problems);
        CheckSecret(endpoint.Format, endpoint.PreviousSecret, "previousSecret", problems);
        if (endpoint.PreviousSecret is not null
            && (endpoint.Secret is null || endpoint.PreviousSecretExpiresAt is null))
        {
            problems.Error(
                "previousSecret",
                "Also give the new 'secret', and 'previousSecretExpiresAt' to end the overlap.");
        }

        CheckMatchable(endpoint.Flows, "flows", problems);
        CheckEvents(endpoint, problems);
        CheckHeaders(endpoint.Headers, problems);
        CheckBody(endpoint, problems);
        if (endpoint.Timeout is { TotalSeconds: < 0.001 or > MaxTimeoutSeconds })
        {
            problems.Error("timeoutSeconds", $"Expected a time from 0.001 to {MaxTimeoutSeconds} seconds.");
        }

        if (endpoint.MaxConcurrency is < 1 or > MaxConcurrency)
        {
            problems.Error("maxConcurrency", $"Expected a number from 1 to {MaxConcurrency}.");
        }
    }

    public static void CheckName(string? name, ProblemList problems)
    {
        if (name is not { Length: > 0 and <= MaxNameLength }
            || !name.All(one => char.IsLetterOrDigit(one) || one is '.' or '-' or '_'))
        {
            problems.Error("", $"The name must be 1 to {MaxNameLength} letters, digits, dots, dashes and underscores.");
        }
    }

    /// <summary>A stray space would make a name match nothing, without a word.</summary>
    public static void CheckMatchable(IReadOnlyList<string>? names, string place, ProblemList problems)
    {
        foreach ((int index, string name) in (names ?? []).Index())
        {
            if (string.IsNullOrEmpty(name) || name != name.Trim())
            {
                problems.Error(
                    $"{place}.{index}",
                    "This is blank, or has a space at one end, and would match nothing.");
            }
        }
    }

    public static void CheckUrl(Uri? url, string place, ProblemList problems)
    {
        if (url is not { IsAbsoluteUri: true, Scheme: "https" or "http" })
        {
            problems.Error(place, NotAUrl);
        }
        else if (url.UserInfo.Length > 0)
        {
            problems.Error(place, "A name and password in a URL are not sent. Put them in an Authorization header.");
        }
    }

    public static void CheckSecret(WebhookFormat format, string? secret, string place, ProblemList problems)
    {
        if (secret is not null && string.IsNullOrWhiteSpace(secret))
        {
            problems.Error(
                place,
                "The secret is blank. Give the one that both sides share; WebhookSecret.Generate() makes one.");
        }
        else if (secret is not null && FormatProfile.Of(format).Signature.KeyOf(secret) is null)
        {
            problems.Error(place, "What follows 'whsec_' must be base64. Copy the secret again, whole.");
        }
    }

    private static void CheckEvents(WebhookEndpoint endpoint, ProblemList problems)
    {
        if (endpoint.Events is { Count: > 0 } && !FormatProfile.Of(endpoint.Format).Body.CarriesEvents)
        {
            problems.Error("events", "This format carries only submissions. Use standard, forge or webhook-actions.");
        }

        foreach ((int index, string pattern) in (endpoint.Events ?? []).Index())
        {
            if (!EventTypes.IsPattern(pattern))
            {
                problems.Error($"events.{index}", "Expected an event type such as invoice.paid, or invoice.*, or *.");
            }
            else if (pattern.StartsWith(SubmissionMoment.TypePrefix, StringComparison.Ordinal)
                && pattern != EventTypes.SubmissionErased)
            {
                problems.Error(
                    $"events.{index}",
                    "Submissions are chosen by 'flows' and 'frequency', not by 'events'.");
            }
        }
    }

    private static void CheckHeaders(IReadOnlyDictionary<string, string>? headers, ProblemList problems)
    {
        foreach ((string name, string value) in headers ?? Enumerable.Empty<KeyValuePair<string, string>>())
        {
            string place = ProblemList.Join("headers", name);
            if (name.Length == 0 || name.AsSpan().ContainsAnyExcept(HeaderNameCharacters))
            {
                problems.Error(place, "This is not a header's name. Use letters, digits and dashes.");
            }
            else if (OwnHeaders.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                problems.Error(place, "FormKit sets this header itself. Remove it.");
            }
            else if (value is null || value.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            {
                problems.Error(place, "A header's value must be printable ASCII on one line.");
            }
        }
    }

    private static void CheckBody(WebhookEndpoint endpoint, ProblemList problems)
    {
        if (endpoint.Format != WebhookFormat.Formsort
            && (endpoint.Shape != default || endpoint.ResponderAlias is not null))
        {
            problems.Error(
                "format",
                "'shape' and 'responderAlias' belong to the formsort format. Set it, or remove them.");
        }

        if (endpoint.SendIp && endpoint.Format != WebhookFormat.Jotform)
        {
            problems.Error("format", "'sendIp' belongs to the jotform format. Set it, or remove 'sendIp'.");
        }

        if (endpoint.ResponderAlias is { } alias
            && (alias is "" or "answers" || FormsortBody.EnvelopeKeys.Contains(alias)))
        {
            problems.Error("responderAlias", "The body cannot have this key for the responder. Choose another.");
        }

        if (endpoint.FormId is { } id && (id.Length is 0 or > MaxFormDigits || !id.All(char.IsAsciiDigit)))
        {
            problems.Error("formId", $"Expected 1 to {MaxFormDigits} digits.");
        }

        foreach (IGrouping<string, string> same in (endpoint.Mapping?.Rename?.Values ?? []).GroupBy(name => name))
        {
            if (string.IsNullOrEmpty(same.Key) || same.Count() > 1)
            {
                problems.Error("mapping.rename", $"Each field needs a new name of its own, which '{same.Key}' is not.");
            }
        }
    }
}
