namespace FormKit.ImportExport;

/// <summary>What becomes of a reference that finds no record.</summary>
public enum UnknownReferences
{
    /// <summary>Its row is bad.</summary>
    Refuse,

    /// <summary>It is stored as it is, and may name another record than it did.</summary>
    Keep,

    /// <summary>It is left out.</summary>
    Drop,
}
