namespace FormKit.ImportExport;

/// <summary>Why a sheet is being read.</summary>
internal enum SheetPass
{
    /// <summary>To find the header, or to see how dates and numbers are written.</summary>
    Look,

    /// <summary>For its rows.</summary>
    Import,

    /// <summary>For the rows of FormKit's own export, in which a quoted empty cell is empty text.</summary>
    ImportExactly,
}
