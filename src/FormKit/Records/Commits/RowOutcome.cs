using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>A new row or a problem. Null claims leave those of the record as they are.</summary>
internal readonly record struct RowOutcome(RecordRow? Row, IReadOnlyList<UniqueClaim>? Claims, WriteProblem? Problem);
