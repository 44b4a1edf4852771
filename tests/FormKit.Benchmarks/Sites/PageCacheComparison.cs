using FormKit.Benchmarks.Web;
using FormKit.Records;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Sites;

/// <summary>
/// Fetches a page that lists 20 records from one SQLite query, in a layout, with and without <c>dynamic_cache</c>. Four
/// clients share the process with Kestrel, over loopback, and their time counts on both sides.
/// </summary>
internal sealed class PageCacheComparison : Comparison
{
    private const int Clients = 4;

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

        await using LoopbackApp app = await LoopbackApp.StartAsync(
            services =>
            {
                services.AddDataProtection().PersistKeysToFileSystem(new DirectoryInfo(root));
                services.AddFormKit().UseSqlite(Path.Combine(root, "forms.db")).AddSite(root);
            },
            routes => routes.MapSite());
        await app.Services.GetRequiredService<RecordRepository>().CreateManyAsync(
            "book", Enumerable.Range(1, 1000).Select(n => new RecordValues { ["title"] = $"Book {n}", ["pages"] = n }));

        HttpClient client = app.Client;
        string page = await client.GetStringAsync("/uncached");
        if (!page.Contains("Book 981", StringComparison.Ordinal) || page != await client.GetStringAsync("/cached"))
        {
            throw new InvalidOperationException("The two pages differ, or lack their records.");
        }

        (double cached, double uncached) =
            await Rounds.SettledMediansAsync(() => RateAsync("/cached"), () => RateAsync("/uncached"));
        return new Measurement(
            cached / uncached,
            new Dictionary<string, double> { ["cachedPerSecond"] = cached, ["uncachedPerSecond"] = uncached });

        Task<double> RateAsync(string path) => Rounds.RateAsync(Clients, () => client.GetByteArrayAsync(path));
    }
}
