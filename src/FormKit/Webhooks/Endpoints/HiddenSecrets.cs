using FormKit.Diagnostics;

namespace FormKit.Webhooks.Endpoints;

/// <summary>Lets an endpoint be shown, edited and saved again by someone who never sees its secrets.</summary>
internal static class HiddenSecrets
{
    public static WebhookEndpoint Hide(WebhookEndpoint endpoint) => endpoint with
    {
        Secret = Hide(endpoint.Secret),
        PreviousSecret = Hide(endpoint.PreviousSecret),
        Headers = endpoint.Headers?.ToDictionary(header => header.Key, header => Hide(header.Value)!),
    };

    /// <summary>Puts the stored values back where the mask still stands.</summary>
    /// <exception cref="DefinitionException">
    /// A mask has nothing behind it, or a value names an environment variable.
    /// </exception>
    public static WebhookEndpoint Restore(WebhookEndpoint endpoint, WebhookEndpoint? stored)
    {
        var problems = new ProblemList();
        bool isSameServer = stored is not null
            && stored.Url.GetLeftPart(UriPartial.Authority) == endpoint.Url.GetLeftPart(UriPartial.Authority);
        WebhookEndpoint restored = endpoint with
        {
            Secret = Restore(endpoint.Secret, stored?.Secret, "secret"),
            PreviousSecret = Restore(endpoint.PreviousSecret, stored?.PreviousSecret, "previousSecret"),
            Headers = endpoint.Headers?.ToDictionary(
                header => header.Key,
                header =>
                    Restore(header.Value, stored?.Headers?.GetValueOrDefault(header.Key), $"headers.{header.Key}")!),
        };
        problems.ThrowIfErrors($"The webhook endpoint '{endpoint.Name}'");
        return restored;

        // Either refusal stops whoever may edit endpoints from having a secret posted to a server of their own.
        string? Restore(string? given, string? kept, string place)
        {
            if (WebhookSecret.IsReference(given))
            {
                problems.Error(
                    place,
                    "An endpoint that is saved at run time cannot read the environment. Give the value.");
            }
            else if (given == WebhookSecret.Hidden && (kept is null || !isSameServer))
            {
                problems.Error(place, "No value is stored for this on that server. Give the value.");
            }

            return given == WebhookSecret.Hidden ? kept : given;
        }
    }

    private static string? Hide(string? value) =>
        value is null || WebhookSecret.IsReference(value) ? value : WebhookSecret.Hidden;
}
