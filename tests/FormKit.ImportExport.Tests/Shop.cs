using System.IO.Compression;
using System.Text;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.ImportExport.Tests;

/// <summary>A host with a few tables and a folder of files to import.</summary>
internal sealed class Shop : IAsyncDisposable
{
    private readonly TestDatabase _database;
    private readonly ServiceProvider _provider;

    public Shop(StoreKind store = StoreKind.Memory, Action<FormKitBuilder>? add = null)
    {
        _database = new TestDatabase(store);
        FormKitBuilder builder = new ServiceCollection().AddLogging().AddFormKit()
            .AddTable(
                "item",
                new("code") { Unique = true },
                new("first_name"),
                new("count", PropertyType.Integer),
                new("price", PropertyType.Decimal),
                new("weight", PropertyType.Float),
                new("sold", PropertyType.Boolean),
                new("day", PropertyType.Date),
                new("at", PropertyType.DateTime),
                new("time", PropertyType.Time),
                new("tags", PropertyType.Array),
                new("place", PropertyType.GeoJson),
                new("home", PropertyType.Address),
                new("photo", PropertyType.Upload))
            .AddTable(
                "house",
                new("color"),
                new("size"),
                new("user_id"),
                new("buyer_id", PropertyType.Integer) { BelongsTo = "users" },
                new("next_id") { BelongsTo = "house" },
                new("item_ids", PropertyType.Array) { BelongsTo = "item" })
            .AddTable("student", new("age", PropertyType.Integer), new("document", PropertyType.Upload))
            .AddWeb(web => web.Uploads.Folder = Path.Combine(Folder, "uploads"))
            .AddImportExport();
        _database.Use(builder);
        add?.Invoke(builder);
        _provider = builder.Services.BuildServiceProvider(validateScopes: true);
        Directory.CreateDirectory(Path.Combine(Folder, "in"));
    }

    public string Folder => Path.GetDirectoryName(_database.SqlitePath)!;

    public RecordRepository Records => Get<RecordRepository>();

    public string[] Uploads =>
        Directory.Exists(Path.Combine(Folder, "uploads"))
            ?
            [
                .. Directory.GetFiles(Path.Combine(Folder, "uploads"), "*", SearchOption.AllDirectories)
                    .Select(File.ReadAllText),
            ]
            : [];

    public static byte[] Zip(params (string Name, string Text)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in files)
            {
                using Stream entry = zip.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }

    public T Get<T>()
        where T : notnull => _provider.GetRequiredService<T>();

    public string Write(string name, byte[] bytes)
    {
        string path = Path.Combine(Folder, "in", name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    public Task<ImportResult> ImportAsync(string text, ImportOptions? options = null, string name = "item.csv") =>
        ImportAsync(Encoding.UTF8.GetBytes(text), options, name);

    public Task<ImportResult> ImportAsync(byte[] bytes, ImportOptions? options = null, string name = "item.csv") =>
        Get<Importer>().ImportAsync(Write(name, bytes), options);

    public Task<ImportResult> ImportJsonAsync(string json, ImportOptions? options = null) =>
        ImportAsync(Quoted(json), options, "data.json");

    public async Task<byte[]> ExportAsync(ExportFormat format, params string[] tables)
    {
        using var bytes = new MemoryStream();
        await Get<Exporter>().ExportRecordsAsync(bytes, format, tables);
        return bytes.ToArray();
    }

    public async Task<TableRecord[]> AllAsync(string table) => await Records.From(table).StreamAsync().ToArrayAsync();

    /// <summary>Each record's properties, with apostrophes for quotes.</summary>
    public async Task<string> ShowAsync(string table = "item") =>
        string.Join(' ', (await AllAsync(table)).Select(record => record.Properties.GetRawText().Replace('"', '\'')));

    /// <summary>The items that a file gives, or else its problems.</summary>
    public async Task<string> TryAsync(string text, ImportOptions? options = null) =>
        await ImportAsync(text, options) is { Status: not ImportStatus.Imported } result
            ? string.Join('\n', result.Problems)
            : await ShowAsync();

    public async ValueTask DisposeAsync()
    {
        await _provider.DisposeAsync();
        _database.Dispose();
    }
}
