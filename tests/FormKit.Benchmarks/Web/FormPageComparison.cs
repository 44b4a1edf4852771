using FormKit.TestSupport;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Benchmarks.Web;

/// <summary>
/// The first page of the web sample's form, for visitors who have no cookie yet, against an endpoint that only returns
/// the same bytes. Each side has 16 clients, which share the process with Kestrel.
/// </summary>
internal sealed class FormPageComparison : Comparison
{
    private const int Clients = 16;
    private const string Form = "/formkit/forms/repair";

    public override string Name => "form-page";

    public override async Task<Measurement> RunAsync()
    {
        using var database = new TestDatabase(StoreKind.Sqlite);
        string flow = await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "repair.json"));
        byte[] page = [];
        await using LoopbackApp app = await LoopbackApp.StartAsync(
            services =>
            {
                services.AddDataProtection().UseEphemeralDataProtectionProvider();
                database.Use(services.AddFormKit().AddFlow("repair", flow).AddWeb());
            },
            routes =>
            {
                routes.MapFormKit();
                routes.MapGet("/bare", (HttpContext context) =>
                {
                    (context.Response.ContentType, context.Response.ContentLength) =
                        ("text/html; charset=utf-8", page.Length);
                    return context.Response.Body.WriteAsync(page).AsTask();
                });
            });
        page = await app.Client.GetByteArrayAsync(Form);

        (double ours, double bare) = await Rounds.SettledMediansAsync(() => RateAsync(Form), () => RateAsync("/bare"));
        return new Measurement(ours / bare, new Dictionary<string, double>
        {
            ["pagesPerSecond"] = ours,
            ["barePerSecond"] = bare,
            ["pageBytes"] = page.Length,
        });

        Task<double> RateAsync(string path) => Rounds.RateAsync(Clients, async () =>
        {
            if ((await app.Client.GetByteArrayAsync(path)).AsSpan().IndexOf("<form"u8) < 0)
            {
                throw new InvalidOperationException($"{path} has no form.");
            }
        });
    }
}
