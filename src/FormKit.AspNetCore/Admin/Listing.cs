namespace FormKit.AspNetCore.Admin;

internal sealed record Listing<T>(IReadOnlyList<T> Data, Pagination Pagination)
{
    public Listing<TOther> Select<TOther>(Func<T, TOther> convert) => new([.. Data.Select(convert)], Pagination);
}
