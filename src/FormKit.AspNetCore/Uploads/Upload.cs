using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using FormKit.Records;
using FormKit.Records.Storage;

namespace FormKit.AspNetCore.Uploads;

/// <summary>What the server knows of a stored file. Stored data depends on these names.</summary>
internal sealed record Upload
{
    public const int IdLength = 32;

    /// <summary>Stands where a submission's id would for a record's file, so that no submission can take it.</summary>
    public const string OfRecords = "records";

    public static readonly TableDefinition Table = TableDefinition.Reserved(
        "uploads",
        new PropertyDefinition("submission") { Index = true },
        new PropertyDefinition("sentFor") { Index = true });

    /// <summary>The submission that has taken it. Until one has, only the uploader knows its id.</summary>
    public string? Submission { get; init; }

    /// <summary>The submission with whose step it came. Erasing that removes it, though the step was refused.</summary>
    public string? SentFor { get; init; }

    /// <summary>The property that a site took it for.</summary>
    public UploadPlace? Place { get; init; }

    public required string Id { get; init; }

    public required string Name { get; init; }

    public required string ContentType { get; init; }

    public long Size { get; init; }

    public required string Sha256 { get; init; }

    [JsonIgnore]
    public long Version { get; init; }

    public static bool IsId([System.Diagnostics.CodeAnalysis.NotNullWhen(true)] string? text) =>
        text?.Length == IdLength && text.All(char.IsAsciiHexDigitLower);

    public static Upload Read(StoredRecord stored) =>
        JsonSerializer.Deserialize<Upload>(stored.Json.Span, WebJson.Options)! with { Version = stored.Version };

    public byte[] Write() => JsonSerializer.SerializeToUtf8Bytes(this, WebJson.Options);

    /// <summary>The answer that stands for it.</summary>
    public JsonObject Describe(JsonObject? into = null)
    {
        into ??= [];
        (into["id"], into["name"], into["contentType"], into["size"]) = (Id, Name, ContentType, Size);
        return into;
    }
}
