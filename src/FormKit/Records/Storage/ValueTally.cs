namespace FormKit.Records.Storage;

/// <summary>Asks how often each value stands at some places inside one member of the records' JSON.</summary>
/// <param name="Table">The table, whose search documents are written as for a <see cref="DocumentTest"/>.</param>
/// <param name="Member">The member's name.</param>
/// <param name="Lists">
/// The paths of arrays, each inside an item of the one before. The objects in the last are counted instead of records.
/// </param>
/// <param name="Places">The places, from the member or from such an object.</param>
internal sealed record ValueTally(
    string Table,
    string Member,
    IReadOnlyList<string[]> Lists,
    IReadOnlyList<ValueTally.Place> Places)
{
    /// <summary>The most places in one tally, which keeps its statement within every database's limits.</summary>
    public const int MostPlaces = 100;

    /// <summary>The JSON texts that count as no value.</summary>
    public static readonly string[] Blanks = ["null", "\"\"", "[]"];

    /// <param name="Path">The names of the members that lead to it. With none, every record or item counts.</param>
    /// <param name="ByValue">Whether to tell its values apart. If not, each counts as <c>true</c>.</param>
    /// <param name="Newest">How many ids to give, of the newest records that have a value there.</param>
    internal sealed record Place(string[] Path, bool ByValue, int Newest = 0);
}
