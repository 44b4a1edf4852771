using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Flows.Content;
using FormKit.Json;

namespace FormKit.Flows;

/// <summary>
/// A flow before it is compiled. JSON text, a file's bytes and <see cref="FlowContent"/> convert to it.
/// </summary>
public readonly struct FlowSource
{
    private readonly string? _text;
    private readonly byte[]? _bytes;

    private FlowSource(string? text, byte[]? bytes)
    {
        (_text, _bytes) = (text, bytes);
    }

    /// <summary>Takes JSON, with or without a <c>flowContent</c> wrapper, comments or trailing commas.</summary>
    /// <param name="json">The flow.</param>
    public static implicit operator FlowSource(string json) => new(json, null);

    /// <summary>Takes JSON in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.</summary>
    /// <param name="json">The flow.</param>
    public static implicit operator FlowSource(byte[] json) => new(null, json);

    /// <summary>Takes content that was read or built before.</summary>
    /// <param name="content">The flow.</param>
    public static implicit operator FlowSource(FlowContent content) => new(content?.ToJson(), null);

    internal JsonElement? Read(ProblemList problems) =>
        _text is null ? DefinitionJson.Parse(_bytes, problems) : DefinitionJson.Parse(_text, problems);
}
