namespace FormKit.GraphQL;

/// <summary>One page of a list. It reads the items and counts them only if a field needs that.</summary>
internal sealed class ListPage : GraphNode
{
    private readonly Func<int, long, Task<IReadOnlyList<object>>> _read;
    private readonly Func<Task<long>> _count;
    private readonly long _page;
    private readonly int _size;
    private IReadOnlyList<object>? _items;
    private long? _total;

    /// <summary>Takes the page from the field's arguments, and a reader that is given a limit and a skip.</summary>
    public ListPage(GraphQLFieldCall field, Func<int, long, Task<IReadOnlyList<object>>> read, Func<Task<long>> count)
    {
        const int DefaultSize = 20;
        int most = field.Run.Options.MaxPageSize;
        long size = field.Input.Value("per_page") as long? ?? DefaultSize;
        _page = field.Input.Value("page") as long? ?? 1;
        if (size < 0 || size > most || _page is < 1 or > int.MaxValue)
        {
            throw new ArgumentException($"Give a per_page of at most {most}, and a page of 1 or more.");
        }

        _size = (int)size;
        _read = read;
        _count = count;
    }

    private long Skip => (_page - 1) * _size;

    /// <summary>Pages a list that is in memory.</summary>
    public static ListPage Of<T>(
        GraphQLFieldCall field,
        IReadOnlyList<T> all,
        Func<List<T>, IReadOnlyList<object>> show) =>
        new(
            field,
            (limit, skip) => Task.FromResult(show([.. all.Skip((int)Math.Min(skip, all.Count)).Take(limit)])),
            () => Task.FromResult<long>(all.Count));

    public override async ValueTask<object?> ResolveAsync(GraphQLFieldCall field) => field.Name switch
    {
        "results" => _items ??= _size == 0 ? [] : await _read(_size, Skip).ConfigureAwait(false),
        "current_page" => _page,
        "per_page" => _size,
        "has_previous_page" => _page > 1,
        "has_next_page" when (_total ?? TotalFromShortPage()) is { } total => total > Skip + _size,
        "has_next_page" => (await _read(1, Skip + _size).ConfigureAwait(false)).Count > 0,
        "total_pages" => _size == 0 ? 0 : (await TotalAsync().ConfigureAwait(false) + _size - 1) / _size,
        _ => await TotalAsync().ConfigureAwait(false),
    };

    private long? TotalFromShortPage() =>
        _items is { Count: var count } && count < _size && (count > 0 || _page == 1) ? Skip + count : null;

    private async ValueTask<long> TotalAsync() =>
        _total ??= TotalFromShortPage() ?? await _count().ConfigureAwait(false);
}
