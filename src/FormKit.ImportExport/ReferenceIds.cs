namespace FormKit.ImportExport;

/// <summary>Whose ids a file's references are.</summary>
public enum ReferenceIds
{
    /// <summary>
    /// Those that records had in this file or in an earlier import. They are replaced by the new ones.
    /// </summary>
    Imported,

    /// <summary>Those that records have in this database.</summary>
    Local,
}
