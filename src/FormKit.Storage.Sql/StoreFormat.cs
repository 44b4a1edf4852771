using FormKit.Records;

namespace FormKit.Storage.Sql;

/// <summary>
/// A database's format is the number of migrations that it has had. A released migration never changes.
/// </summary>
internal static class StoreFormat
{
    /// <summary>
    /// The scripts that bring a database up to date, from the resources <c>1.sql</c>, <c>2.sql</c> and so on.
    /// </summary>
    /// <exception cref="StoreException">The database is of a newer format.</exception>
    public static IEnumerable<string> MigrationsAfter(long format, int current, Type adapter, string database)
    {
        if (format > current)
        {
            throw new StoreException(
                StoreFailure.Incompatible,
                $"{database} is in format {format}, from a newer FormKit; this one knows formats up to {current}. "
                + "It was left untouched. Update FormKit's packages.");
        }

        return Enumerable.Range((int)format + 1, current - (int)format).Select(number =>
        {
            using var script = new StreamReader(adapter.Assembly.GetManifestResourceStream($"{number}.sql")!);
            return script.ReadToEnd();
        });
    }
}
