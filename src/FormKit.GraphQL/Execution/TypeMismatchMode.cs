namespace FormKit.GraphQL;

/// <summary>What it means when a variable's type is not that of the place where it is used.</summary>
internal enum TypeMismatchMode
{
    /// <summary>The document is refused, as GraphQL's specification asks.</summary>
    Error,

    /// <summary>The value is converted, and the mismatch is reported.</summary>
    Warning,

    /// <summary>The value is converted.</summary>
    Ignore,
}
