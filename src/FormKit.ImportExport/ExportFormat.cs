namespace FormKit.ImportExport;

/// <summary>The formats that data can be exported in.</summary>
public enum ExportFormat
{
    /// <summary><c>{users, records}</c> as platformOS has it, or <c>{submissions}</c>.</summary>
    Json,

    /// <summary>UTF-8 with commas, and a column for each property or answer.</summary>
    Csv,

    /// <summary>An Excel workbook with one sheet.</summary>
    Xlsx,

    /// <summary>An archive of CSV files, as platformOS has it, with the uploaded files.</summary>
    Zip,
}
