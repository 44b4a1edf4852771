using FormKit.Json;
using FormKit.Records;
using FormKit.Records.Storage;

namespace FormKit.Flows;

/// <summary>Which revision of a variant new responders get.</summary>
/// <param name="Name">The flow's name.</param>
/// <param name="Variant">The variant's name.</param>
internal sealed record VariantHead(string Name, string Variant)
{
    /// <summary>Null while the variant is retired, or has never been published.</summary>
    public string? RevisionId { get; init; }

    public int Number { get; init; }

    /// <summary>
    /// A hash of what the host's code or files last declared, so that a restart publishes only a change.
    /// </summary>
    public string? Declared { get; init; }

    /// <summary>The stored record's version; null where there is none yet.</summary>
    public long? StoredVersion { get; init; }

    public string Key => $"{Name}/{Variant}";

    public static VariantHead Read(StoredRecord stored)
    {
        var json = JsonSlice.Of(stored.Json.ToArray());
        return new VariantHead(json.Member("flow"u8).GetString(), json.Member("variant"u8).GetString())
        {
            RevisionId = json.Member("revision"u8).AsString(),
            Number = json.Member("number"u8).ToElement().GetInt32(),
            Declared = json.Member("declared"u8).AsString(),
            StoredVersion = stored.Version,
        };
    }

    public ChangeSet WriteTo(ChangeSet changes) => changes.Save(
        FlowTables.Variants,
        Key,
        JsonOutput.ToBytes(writer => new ObjectWriter(writer)
            .Add("flow", Name)
            .Add("variant", Variant)
            .Add("revision", RevisionId)
            .Add("number", Number)
            .Add("declared", Declared)
            .End()),
        StoredVersion);
}
