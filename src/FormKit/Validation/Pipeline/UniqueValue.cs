namespace FormKit.Validation.Pipeline;

/// <summary>An answer that no other submission may hold.</summary>
/// <param name="Key">The question's key, within which it is unique.</param>
/// <param name="Value">The answer and those of its scope, in one spelling for all that count as equal.</param>
/// <param name="Taken">The issue to raise if another holds it.</param>
internal sealed record UniqueValue(string Key, string Value, Issue Taken);
