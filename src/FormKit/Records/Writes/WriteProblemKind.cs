namespace FormKit.Records;

/// <summary>Why a write was refused.</summary>
public enum WriteProblemKind
{
    /// <summary>A value does not fit its property.</summary>
    InvalidValue = 0,

    /// <summary>The table does not declare the property.</summary>
    UnknownProperty = 1,

    /// <summary>The record does not exist, or is deleted.</summary>
    NotFound = 2,

    /// <summary>The record is not at the expected version.</summary>
    VersionConflict = 3,

    /// <summary>Another record of the table has the external id.</summary>
    AlreadyExists = 4,

    /// <summary>Another record holds a value that must be unique.</summary>
    Taken = 5,
}
