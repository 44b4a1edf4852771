using FormKit.Hooks;

namespace FormKit.Records;

/// <summary>A write to one of the host's tables, before its values are checked and saved.</summary>
public sealed class RecordDraft
{
    internal RecordDraft(string table, RecordValues values)
    {
        (Table, Values) = (table, values);
    }

    /// <summary>
    /// Fired for each create, update and upsert in a change set. Bulk calls and imports do not fire it.
    /// </summary>
    public static AlterHook<RecordDraft> BeforeSave { get; } = new("formkit.record");

    /// <summary>The table's name.</summary>
    public string Table { get; }

    /// <summary>What the write sets. An update holds only the properties that it names.</summary>
    public RecordValues Values { get; }
}
