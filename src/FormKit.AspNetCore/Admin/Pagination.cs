namespace FormKit.AspNetCore.Admin;

internal sealed record Pagination(int Page, int PerPage, long Total)
{
    public static readonly string[] Parameters = ["page", "perPage"];

    private const int Usual = 25;
    private const int MostPerPage = 200;
    private const int LastPage = 1_000_000;

    public static Pagination Of(HttpContext context) =>
        new(context.Number("page", 1, LastPage), context.Number("perPage", Usual, MostPerPage), 0);

    public Listing<T> With<T>(IEnumerable<T> page, long total) => new([.. page], this with { Total = total });

    public Listing<T> Cut<T>(IReadOnlyList<T> all) => With(all.Skip((Page - 1) * PerPage).Take(PerPage), all.Count);
}
