using System.Text.Json.Nodes;

namespace FormKit.Records;

/// <summary>A file in the file store, and the value by which a property names it.</summary>
internal sealed record KeptFile(string Id, JsonObject Reference, bool IsNew);
