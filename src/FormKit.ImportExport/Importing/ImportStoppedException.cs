namespace FormKit.ImportExport;

/// <summary>A fault of the file as a whole, after which no row can be trusted. It never leaves the package.</summary>
internal sealed class ImportStoppedException(ImportStatus status, ImportProblem problem) : Exception(problem.Message)
{
    public ImportStatus Status => status;

    public ImportProblem Problem => problem;

    public static ImportStoppedException Invalid(string message, string? part = null, long? row = null) =>
        new(ImportStatus.Invalid, new ImportProblem { Part = part, Row = row, Message = message });

    public static ImportStoppedException Unreadable(string message, string? part = null, long? row = null) =>
        new(ImportStatus.Unreadable, new ImportProblem { Part = part, Row = row, Message = message });
}
