using FormKit.Records.Storage;

namespace FormKit.Storage.Sql;

/// <summary>
/// Writes the statement for a <see cref="ValueTally"/>, whose rows are those of <see cref="TallyRow"/>.
/// </summary>
internal static class TallySql
{
    private static readonly string Blanks = string.Join(", ", ValueTally.Blanks.Select(SqlDialect.Literal));

    /// <summary>
    /// Parses each record once, into a narrow row of its values, and then groups each column of those rows.
    /// </summary>
    public static string Tally(this SqlDialect dialect, StoredCondition condition, ValueTally tally)
    {
        string source = dialect.Documents(tally, dialect.Where(condition, TableAccess.Any));
        string[] columns = [.. tally.Places.Select((place, at) => $"{dialect.ValueAt(tally, place)} AS v{at}")];
        return $"WITH found AS MATERIALIZED (SELECT d.id, {string.Join(", ", columns)} FROM {source}) "
            + string.Join(" UNION ALL ", tally.Places.SelectMany(Selects));
    }

    private static string ValueAt(this SqlDialect dialect, ValueTally tally, ValueTally.Place place) => place switch
    {
        { Path: [] } => "CAST('true' AS TEXT)",
        { ByValue: true } => dialect.JsonAt(tally, place.Path),
        _ => $"CASE WHEN {dialect.JsonAt(tally, place.Path)} NOT IN ({Blanks}) THEN 'true' END",
    };

    private static IEnumerable<string> Selects(ValueTally.Place place, int at)
    {
        yield return $"SELECT {at}, v{at}, count(*) FROM found WHERE v{at} NOT IN ({Blanks}) GROUP BY v{at}";
        if (place.Newest > 0)
        {
            yield return $"SELECT {at}, NULL, id FROM "
                + $"(SELECT id FROM found WHERE v{at} IS NOT NULL ORDER BY id DESC LIMIT {place.Newest}) newest";
        }
    }
}
