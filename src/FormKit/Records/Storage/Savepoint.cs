namespace FormKit.Records.Storage;

/// <summary>A place within a transaction. Call one of the two, once, and for the latest place first.</summary>
/// <param name="KeepAsync">Leaves what was written since as part of the transaction.</param>
/// <param name="UndoAsync">Takes it back, also after a failure. The ids that it took are not given out again.</param>
internal sealed record Savepoint(Func<ValueTask> KeepAsync, Func<ValueTask> UndoAsync);
