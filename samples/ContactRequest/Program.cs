using ContactRequest;
using FormKit;
using FormKit.Commands;
using FormKit.Jobs;
using Microsoft.Extensions.DependencyInjection;

DirectoryInfo folder = Directory.CreateTempSubdirectory("formkit-");
var services = new ServiceCollection();
services.AddFormKit()
    .UseSqlite(Path.Combine(folder.FullName, "forms.db"))
    .AddTable("contact", new("email"), new("body"))
    .AddCommand<CreateContact>("contacts/create", rules =>
    {
        rules.Email("email", "Email");
        rules.Text("body", "Message").Length(min: 10, max: 2000);
    })
    .AddEvent("contact_created", rules => rules.Email("email", "Email"))
    .AddConsumer<SendConfirmation>("send-confirmation", "contact_created")
    .AddEmail(email =>
    {
        // With no Host set, mail is written to the folder.
        (email.From, email.Folder) = ("Support <support@example.com>", folder.FullName);
        email.Templates["confirmation"] = """
            ---
            to: "{{ data.email }}"
            subject: We have your message
            ---
            <p>Thank you. You wrote: {{ data.body }}</p>
            """;
    });

await using (ServiceProvider provider = services.BuildServiceProvider())
{
    var commands = provider.GetRequiredService<CommandRunner>();
    CommandResult wrong = await commands.RunAsync("contacts/create", """{"email": "zoe@", "body": "Hi"}""");
    Console.WriteLine($"Refused {wrong.Input}: {string.Join("; ", wrong.Issues)}");

    CommandResult result = await commands.RunAsync(
        "contacts/create",
        """{"email": " Zoe@Example.com", "body": "Is <b> allowed?"}"""
    );
    Console.WriteLine($"Stored contact {result.Records[0].Id}: {result.Records[0].Properties}");

    await provider.GetRequiredService<JobWorker>().DrainAsync();
    ResultPage<RecordStatus> history = await provider.GetRequiredService<StatusHistory>()
        .ListAsync(new() { ReferenceId = result.Id });
    Console.WriteLine($"Statuses: {string.Join(", then ", history.Items.Reverse().Select(status => status.Name))}\n");
    Console.WriteLine(await File.ReadAllTextAsync(folder.GetFiles("*.eml").Single().FullName));
}

folder.Delete(recursive: true);
