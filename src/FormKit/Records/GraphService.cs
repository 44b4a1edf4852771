using System.Text.Json;

namespace FormKit.Records;

/// <summary>How the web package reaches the GraphQL package, as neither depends on the other.</summary>
internal abstract class GraphService
{
    /// <summary>Runs a document, and gives the response as UTF-8 JSON.</summary>
    public abstract Task<byte[]> RunAsync(
        string query,
        JsonElement variables,
        string? operation,
        CancellationToken cancellationToken);
}
