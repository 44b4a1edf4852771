using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>What a plan knows of one record.</summary>
/// <param name="Original">The record in the database; null if the plan creates it.</param>
/// <param name="Current">The record after the changes so far; null once purged.</param>
/// <param name="Row">What to write, if it has changed.</param>
/// <param name="Claims">Its new claims, if they are replaced.</param>
internal readonly record struct RowSlot(
    StoredRecord? Original,
    StoredRecord? Current,
    RecordRow? Row = null,
    IReadOnlyList<UniqueClaim>? Claims = null);
