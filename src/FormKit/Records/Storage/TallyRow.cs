namespace FormKit.Records.Storage;

/// <summary>One row of the reply to a <see cref="ValueTally"/>.</summary>
/// <param name="Place">The place's position in the tally.</param>
/// <param name="Json">A value, or null where the row names one of the newest records. Equal values may be spelt apart.</param>
/// <param name="Number">How often the value stands there, or that record's id.</param>
internal readonly record struct TallyRow(int Place, string? Json, long Number);
