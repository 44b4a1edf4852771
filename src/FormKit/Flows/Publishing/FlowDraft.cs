using FormKit.Json;
using FormKit.Records.Storage;

namespace FormKit.Flows;

/// <summary>A variant's unpublished work. Its content is kept exactly as it was sent, and need not be valid.</summary>
/// <param name="Name">The flow's name.</param>
/// <param name="Variant">The variant's name.</param>
internal sealed record FlowDraft(string Name, string Variant)
{
    /// <summary>Null once it is published or discarded. The record stays, so that no version is used twice.</summary>
    public string? ContentJson { get; init; }

    public string? Label { get; init; }

    /// <summary>The number of the revision that it began from.</summary>
    public int? BasedOn { get; init; }

    /// <summary>Null where nothing is stored yet.</summary>
    public long? Version { get; init; }

    public DateTimeOffset SavedAt { get; init; }

    public string Key => $"{Name}/{Variant}";

    public static FlowDraft Read(StoredRecord stored)
    {
        var json = JsonSlice.Of(stored.Json.ToArray());
        return new FlowDraft(json.Member("flow"u8).GetString(), json.Member("variant"u8).GetString())
        {
            ContentJson = json.Member("content"u8).AsString(),
            Label = json.Member("label"u8).AsString(),
            BasedOn = json.Member("basedOn"u8) is { IsMissing: false } number ? number.ToElement().GetInt32() : null,
            Version = stored.Version,
            SavedAt = stored.UpdatedAt,
        };
    }

    public byte[] ToJson() => JsonOutput.ToBytes(writer => new ObjectWriter(writer)
        .Add("flow", Name)
        .Add("variant", Variant)
        .Add("label", Label)
        .Add("basedOn", BasedOn)
        .Add("content", ContentJson)
        .End());
}
