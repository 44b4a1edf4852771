using System.Net.Http.Headers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.Jobs;
using FormKit.Testing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace FormKit.AspNetCore.Tests;

/// <summary>
/// A host on loopback with the sample's flow, a fake clock, and jobs that run when a test drains them.
/// </summary>
internal sealed class WebHost : IAsyncDisposable
{
    public const string Key = "the-admin-key";

    public const string Repair =
        "'kind':'city','fault':'Flat tyre','collect':false,'budget':40,'name':'Ada','email':'ada@example.com','terms':true";

    private static readonly JsonSerializerOptions Unescaped =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly TestDatabase _database;

    private WebHost(StoreKind store)
    {
        _database = new TestDatabase(store);
    }

    public FakeTimeProvider Time { get; } = new(DateTimeOffset.UtcNow.AddDays(-30));

    public WebApplication App { get; private set; } = null!;

    public HttpClient Client { get; private set; } = null!;

    public string Url => App.Urls.Single() + "/formkit";

    public string[] StoredFiles => Directory.Exists(Folder)
        ? Directory.GetFiles(Folder, "*", SearchOption.AllDirectories)
        : [];

    public RecordingTransport Sent => Get<RecordingTransport>();

    private string Folder => _database.SqlitePath + ".uploads";

    public static async Task<WebHost> StartAsync(
        Action<FormKitBuilder>? add = null,
        Action<WebApplication>? map = null,
        StoreKind store = StoreKind.Sqlite)
    {
        var host = new WebHost(store);
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new() { EnvironmentName = "Development" });
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Logging.AddSimpleConsole().SetMinimumLevel(LogLevel.Error);
        builder.Services.AddSingleton<TimeProvider>(host.Time).AddDataProtection().UseEphemeralDataProtectionProvider();
        FormKitBuilder formKit = builder.Services.AddFormKit()
            .ConfigureJobs(jobs => jobs.RunInBackground = false)
            .UseRecordingTransport()
            .AddFlow("repair", await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "repair.json")))
            .AddWeb(web => (web.ApiKey, web.Uploads.Folder) = (Key, host.Folder));
        host._database.Use(formKit);
        add?.Invoke(formKit);
        host.App = builder.Build();
        (map ?? (app => app.MapFormKit()))(host.App);
        await host.App.StartAsync();
        host.Client = new HttpClient(
            new SocketsHttpHandler { AllowAutoRedirect = false })
        { BaseAddress = new Uri(host.Url + "/") };
        return host;
    }

    public static StringContent Json(string json) => new(Quoted(json), Encoding.UTF8, "application/json");

    public static MultipartFormDataContent Multipart(string field, byte[] bytes, string name, string text = "")
    {
        var body = new MultipartFormDataContent();
        foreach (string[] pair in text.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(one => one.Split('=')))
        {
            body.Add(new StringContent(pair[1]), pair[0]);
        }

        body.Add(
            new ByteArrayContent(bytes) { Headers = { ContentType = new MediaTypeHeaderValue("image/png") } },
            field,
            name);
        return body;
    }

    public T Get<T>()
        where T : notnull => App.Services.GetRequiredService<T>();

    /// <summary>The bytes of the SQLite file and its log, as text.</summary>
    public async Task<string> ReadDatabaseAsync()
    {
        var text = new StringBuilder();
        foreach (string path in new[] { _database.SqlitePath, _database.SqlitePath + "-wal" }.Where(File.Exists))
        {
            using var reader = new StreamReader(File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            text.Append(await reader.ReadToEndAsync());
        }

        return text.ToString();
    }

    public object? Query(string sql) => _database.Execute(sql);

    public Task DrainAsync() => Get<JobWorker>().DrainAsync();

    /// <summary>Sends a request such as <c>GET health</c>. Headers are written as <c>Name: value</c>.</summary>
    public async Task<Reply> SendAsync(string route, HttpContent? body = null, params string[] headers)
    {
        using var request =
            new HttpRequestMessage(new HttpMethod(route.Split(' ')[0]), route.Split(' ', 2)[1]) { Content = body };
        Array.ForEach(headers, header => request.Headers.Add(header.Split(": ")[0], header.Split(": ")[1]));
        HttpResponseMessage response = await Client.SendAsync(request);
        return new Reply(response, await response.Content.ReadAsStringAsync());
    }

    public Task<Reply> AdminAsync(string method, string path, string? json = null) =>
        SendAsync($"{method} admin/api/{path}", json is null ? null : Json(json), $"X-API-KEY: {Key}");

    public Task<Reply> SubmitAsync(string answers = Repair, string flow = "repair", params string[] headers) =>
        SendAsync($"POST api/flows/{flow}/submissions", Json($"{{'answers':{{{answers}}}}}"), headers);

    /// <summary>The answers of the one submission that there is, with apostrophes for quotes.</summary>
    public async Task<string> OnlyAnswersAsync() =>
        (await AdminAsync("GET", "submissions")).Json["data"]!.AsArray().Single()!["answers"]!
        .ToJsonString(Unescaped).Replace('"', '\'');

    public async Task<JsonNode> UploadAsync(byte[]? bytes = null, string name = "bike.png") =>
        (await SendAsync("POST api/flows/repair/uploads", Multipart("file", bytes ?? Png, name))).Json;

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await App.StopAsync(new CancellationToken(canceled: true));
        await App.DisposeAsync();
        _database.Dispose();
    }
}
