using System.Text;
using System.Text.Json;

namespace FormKit.TestSupport;

/// <summary>A request that a <see cref="LoopbackServer"/> received. Its number counts from 1.</summary>
public sealed record LoopbackRequest(
    int Number,
    string Method,
    Uri Url,
    IReadOnlyDictionary<string, string> Headers,
    byte[] Body)
{
    public string Text => Encoding.UTF8.GetString(Body);

    public JsonElement Json => JsonElement.Parse(Body);
}
