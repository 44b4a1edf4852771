using System.Diagnostics;
using FormKit.Records;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Sites;

/// <summary>
/// Fetches a page that lists 20 records from one SQLite query, in a layout, with and without <c>dynamic_cache</c>. Four
/// clients share the process with Kestrel, over loopback, and their time counts on both sides.
/// </summary>
internal sealed class PageCacheComparison : Comparison
{
    private const int Clients = 4;
    private const int WarmUpRounds = 5;

    private const string Body = """
        {% graphql books = 'books' | dig: 'records', 'results' %}
        <ul>{% for book in books %}<li><a href="/books/{{ book.id }}">{{ book.title }}</a>, {{ book.pages }} pages</li>{% endfor %}</ul>
        """;

    private static readonly Dictionary<string, string> Files = new()
    {
        ["schema/book.yml"] = "properties: [{ name: title }, { name: pages, type: integer }]",
        ["graphql/books.graphql"] = """
            { records(per_page: 20, filter: { table: { value: "book" } }, sort: { id: { order: DESC } }) {
              results { id title: property(name: "title") pages: property_int(name: "pages") } } }
            """,
        ["views/layouts/application.liquid"] =
            "<!DOCTYPE html><title>Books</title><main>{{ content_for_layout }}</main>",
        ["views/pages/uncached.liquid"] = Body,
        ["views/pages/cached.liquid"] = $"---\ndynamic_cache: {{ expire: 600, layout: true }}\n---\n{Body}",
    };

    public override string Name => "page-cache";

    public override async Task<Measurement> RunAsync()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("formkit-");
        try
        {
            return await MeasureAsync(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<Measurement> MeasureAsync(string root)
    {
        foreach ((string path, string text) in Files)
        {
            var file = new FileInfo(Path.Combine(root, "app", path));
            file.Directory!.Create();
            await File.WriteAllTextAsync(file.FullName, text);
        }

        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting().AddDataProtection().PersistKeysToFileSystem(new DirectoryInfo(root));
        builder.Services.AddFormKit().UseSqlite(Path.Combine(root, "forms.db")).AddSite(root);
        await using WebApplication app = builder.Build();
        app.MapSite();
        await app.StartAsync();
        await app.Services.GetRequiredService<RecordRepository>().CreateManyAsync(
            "book", Enumerable.Range(1, 1000).Select(n => new RecordValues { ["title"] = $"Book {n}", ["pages"] = n }));

        using var client =
            new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };
        string page = await client.GetStringAsync("/uncached");
        if (!page.Contains("Book 981", StringComparison.Ordinal) || page != await client.GetStringAsync("/cached"))
        {
            throw new InvalidOperationException("The two pages differ, or lack their records.");
        }

        Uri address = client.BaseAddress;
        await Rounds.MediansAsync(WarmUpRounds, () => BySocketAsync("/cached"), () => BySocketAsync("/uncached"));
        (double cached, double uncached) =
            await Rounds.MediansAsync(5, () => BySocketAsync("/cached"), () => BySocketAsync("/uncached"));
        (double cachedByClient, double uncachedByClient) =
            await Rounds.MediansAsync(5, () => ByClientAsync("/cached"), () => ByClientAsync("/uncached"));
        await app.StopAsync();
        return new Measurement(cached / uncached, new Dictionary<string, double>
        {
            ["cachedPerSecond"] = cached,
            ["uncachedPerSecond"] = uncached,
            ["ratioWithHttpClient"] = cachedByClient / uncachedByClient,
        });

        Task<double> ByClientAsync(string path) => RateAsync(_ => client.GetByteArrayAsync(path));

        async Task<double> BySocketAsync(string path)
        {
            PlainClient[] clients = [.. Enumerable.Range(0, Clients).Select(_ => new PlainClient(address, path, page))];
            double rate = await RateAsync(number => clients[number].FetchAsync());
            Array.ForEach(clients, one => one.Dispose());
            return rate;
        }
    }

    private static async Task<double> RateAsync(Func<int, Task> fetch)
    {
        var watch = Stopwatch.StartNew();
        int[] counts = await Task.WhenAll(Enumerable.Range(0, Clients).Select(async number =>
        {
            int count = 0;
            for (; watch.Elapsed < TimeSpan.FromSeconds(1); count++)
            {
                await fetch(number);
            }

            return count;
        }));
        return counts.Sum() / watch.Elapsed.TotalSeconds;
    }
}
