using FormKit.Records;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace FormKit.Storage.Sqlite;

/// <summary>Says what SQLite's errors mean for the host.</summary>
internal static class SqliteFailures
{
    /// <summary>A transaction that began by reading cannot write, because another has written since.</summary>
    public const int StaleSnapshot = raw.SQLITE_BUSY | (2 << 8);

    public static StoreException Describe(SqliteException cause, string path)
    {
        string advice = cause.SqliteErrorCode switch
        {
            _ when cause.SqliteExtendedErrorCode == StaleSnapshot =>
                "changed after the host's transaction first read it. Begin that transaction without 'deferred'.",
            raw.SQLITE_BUSY => "stayed busy past BusyTimeout: another process, or a transaction of the host's, is "
                + "writing to it. Pass such a transaction to FormKit, and call RecordRepository.OpenAsync before it.",
            raw.SQLITE_FULL => "cannot grow: the disk is full. Nothing was written. Free some space and try again.",
            raw.SQLITE_NOTADB => "is not a SQLite file. It was left untouched. Check the path.",
            raw.SQLITE_CORRUPT => "is damaged. Restore it from a backup.",
            raw.SQLITE_CANTOPEN or raw.SQLITE_READONLY or raw.SQLITE_PERM =>
                $"could not be used ({cause.Message}). Check that the path names a file, in a folder that is writable.",
            _ => $"failed: {cause.Message}.",
        };
        return new StoreException(
            cause.SqliteErrorCode == raw.SQLITE_NOTADB ? StoreFailure.Incompatible : StoreFailure.Unavailable,
            $"The database '{path}' {advice}",
            cause);
    }
}
