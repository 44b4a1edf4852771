namespace FormKit.Scripting.Erasing;

internal enum EditKind
{
    /// <summary>Blanks a range, keeping its line ends, and starts it with the edit's text.</summary>
    Erase,

    /// <summary>Puts the edit's text in.</summary>
    Insert,

    /// <summary>Notes that the parameter which starts here may be left out.</summary>
    Optional,
}
