using System.Text.Json;

namespace FormKit.Flows.Content;

/// <summary>An object in a flow's JSON. A null property is one that the JSON leaves out.</summary>
public abstract record FlowPart
{
    private protected FlowPart()
    {
    }

    /// <summary>The properties that FormKit does not read. They are written back unchanged.</summary>
    public IReadOnlyDictionary<string, JsonElement>? Extra { get; init; }
}
