namespace FormKit.Records.Storage;

/// <summary>One key of an order. A missing value counts as above all others.</summary>
public sealed class StoredSort
{
    /// <summary>A text, number, boolean or instant.</summary>
    public required StoredField Field { get; init; }

    /// <summary>Whether the highest comes first.</summary>
    public bool Descending { get; init; }
}
