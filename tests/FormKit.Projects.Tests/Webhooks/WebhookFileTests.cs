using System.Text;
using FormKit.Webhooks;
using FormKit.Webhooks.Receiving;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Projects.Tests.Webhooks;

public sealed class WebhookFileTests
{
    [Test]
    public async Task Files_declare_endpoints_and_receivers_as_people_save_them()
    {
        const string Endpoint =
            "// The CRM\r\n{ \"url\": \" https://crm.example/zoë \", \"format\": \"Forge\", \"secret\": \"env:UNSET_HERE\", }";
        using ScratchProject project = new ScratchProject()
            .With("webhooks/crm.json", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Endpoint)])
            .With("receivers/leads.json", "\uFEFF{ \"format\": \"jotform\", \"secret\": \"hush\" }");

        await using ServiceProvider provider =
            new ServiceCollection().AddFormKit().UseInMemoryStore().AddProject(project.Root)
                .Services.BuildServiceProvider();

        WebhookEndpoint endpoint =
            (await provider.GetRequiredService<WebhookEndpoints>().ListAsync()).Single().Endpoint;
        Assert.That(
            (endpoint.Name, endpoint.Url, endpoint.Format),
            Is.EqualTo(("crm", new Uri("https://crm.example/zoë"), WebhookFormat.Forge)));
        Assert.That(provider.GetRequiredService<WebhookInbox>().Receivers, Is.EqualTo(["leads"]));
    }

    [Test]
    public void Two_files_of_one_name_are_an_error()
    {
        const string Endpoint = """{"url": "https://a.example"}""";
        using ScratchProject project = new ScratchProject()
            .With("webhooks/crm.json", Endpoint)
            .With("webhooks/old/crm.json", Endpoint);

        Assert.That(
            project.Read().Problems.Single().ToString(),
            Does.EndWith("webhooks/crm.json has the same name. Rename one."));
    }

    [TestCase("webhooks/crm.json", """{"url": "crm.example"}""", "webhooks/crm.json: url: Expected a whole URL")]
    [TestCase("webhooks/crm.json", "[]", "webhooks/crm.json: (root): Expected an object")]
    [TestCase(
        "webhooks/crm copy.json",
        """{"url": "https://a.example"}""",
        "webhooks/crm copy.json: (root): The name must be")]
    [TestCase(
        "webhooks/crm.json",
        """{"url": "https://a.example", "flows": ["x"]}""",
        "webhooks/crm.json: flows.0: warning: The folder has no flow 'x'")]
    [TestCase("receivers/in.json", """{"format": "jotform"}""", "receivers/in.json: secret: Anyone could post")]
    public void A_problem_names_its_file_and_place(string path, string json, string start)
    {
        using ScratchProject project = new ScratchProject().With(path, json);

        Assert.That(project.Read().Problems.Single().ToString(), Does.StartWith(start));
    }
}
