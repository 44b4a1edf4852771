namespace FormKit.ImportExport;

/// <summary>The columns that stand beside a record's properties or a submission's answers.</summary>
internal static class BuiltIns
{
    /// <summary>Marks the header of a property whose name a built-in column has.</summary>
    public const string PropertyPrefix = "properties.";

    /// <summary>Marks the header of an answer whose key a built-in column has.</summary>
    public const string AnswerPrefix = "answers.";

    public static readonly string[] OfRecords = ["id", "external_id", "user_id", "created_at", "updated_at"];

    public static readonly string[] ReadForRecords = [.. OfRecords, "deleted_at"];

    public static readonly string[] OfSubmissions =
        ["id", "flow", "variant", "revision", "responder_id", "created_at", "finalized_at"];

    public static PropertyType TypeOf(string name) =>
        name.EndsWith("_at", StringComparison.Ordinal) ? PropertyType.DateTime : PropertyType.String;
}
