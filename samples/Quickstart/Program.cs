using FormKit;
using FormKit.Jobs;
using FormKit.Submissions;
using FormKit.Webhooks;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Quickstart;

string[] files =
    args.Length > 0
        ? args
        : Array.ConvertAll(["adoption.json", "wrong-answers.json", "answers.json"], name =>
            Path.Combine(AppContext.BaseDirectory, name));
if (files.Length < 2 || Array.Find(files, file => !File.Exists(file)) is not null)
{
    Console.Error.WriteLine("Give a flow file and an answers file that exist, or nothing to run the example.");
    return 2;
}

string secret = WebhookSecret.Generate();
await using var receiver = await Receiver.StartAsync(secret);
DirectoryInfo folder = Directory.CreateTempSubdirectory("formkit-");

HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
builder.Services.AddFormKit()
    .UseSqlite(Path.Combine(folder.FullName, "forms.db"))
    .AddFlow("form", await File.ReadAllBytesAsync(files[0]))
    .AddScripting()
    .AddHttp(http => http.Allow("127.0.0.1")) // Private addresses are closed until the host allows them.
    .AddWebhook(new WebhookEndpoint
    {
        Name = "crm",
        Url = receiver.Url,
        Secret = secret,
        Retry = RetrySchedule.Doubling(TimeSpan.FromSeconds(1), retries: 5),
    });

try
{
    using IHost host = builder.Build();
    await host.StartAsync();
    var forms = host.Services.GetRequiredService<FormService>();
    var report = new Report(
        host.Services.GetRequiredService<SubmissionArchive>(), host.Services.GetRequiredService<WebhookLog>());

    SubmitStatus last = default;
    foreach (string file in files[1..])
    {
        Console.WriteLine($"Submitting {Path.GetFileName(file)}");
        SubmitResult result = await forms.SubmitAsync("form", await File.ReadAllBytesAsync(file));
        await report.PrintAsync(result);
        last = result.Status;
    }

    await host.StopAsync();
    return last switch { SubmitStatus.Accepted => 0, SubmitStatus.Invalid => 1, _ => 2 };
}
catch (DefinitionException broken)
{
    Console.Error.WriteLine(broken.Message);
    return 2;
}
finally
{
    folder.Delete(recursive: true);
}
