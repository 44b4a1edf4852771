using System.Text.Json;

namespace FormKit.Webhooks.Receiving.Jotform;

/// <summary>The two calls of Jotform's API that receivers use. <c>AddHttp</c> registers it. A failure throws.</summary>
internal abstract class JotformApi
{
    /// <summary>Gives a submission, or null if Jotform says that there is none.</summary>
    public abstract Task<JsonElement?> FindAsync(
        JotformApiSettings api,
        string id,
        CancellationToken cancellationToken);

    /// <summary>Gives a form's submissions from a day onward, page by page.</summary>
    public abstract IAsyncEnumerable<JsonElement> ListAsync(
        JotformApiSettings api,
        string formId,
        DateOnly since,
        CancellationToken cancellationToken);
}
