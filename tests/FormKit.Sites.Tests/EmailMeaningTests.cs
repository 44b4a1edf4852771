using System.Text.Json;
using FormKit.Email;
using FormKit.Flows;
using FormKit.Submissions;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Sites.Tests;

/// <summary>One file in <c>app/emails</c> means one thing, whoever sends it.</summary>
internal sealed class EmailMeaningTests : SiteFixture
{
    private const string Front = "---\nfrom: a@x.example\nto: b@x.example\nsubject: Hi\n";

    private const string Notifying = """
        {"notifications":[{"template":"note"}],
         "groups":[{"label":"","steps":[{"questions":[{"type":"text","label":"Name","schemaKey":"name"}]}]}]}
        """;

    [TestCase("", "{{ data.name }} {{ data.name | raw }} {{ data.name | raw | append: data.name }}")]
    [TestCase("", "{{ data.lines | newline_to_br }} {{ data.name | escape }} {{ data.name | upcase }}")]
    [TestCase("", "{{ data.at | date: '%d.%m.%Y %H:%M' }} {{ data.sum | times: 2 }} {{ data.list | join: ', ' }}")]
    [TestCase("", "{% for one in data.list %}{% render 'row', text: one %}{% include 'row', text: data.name %}{% endfor %}")]
    [TestCase("layout: frame\ncc: '{{ data.name }} <{{ data.none }}>, c@x.example'\n", "In")]
    [TestCase("layout_path: frame\nreply_to: '{{ data.who }} <d@x.example>'\n", "In")]
    [TestCase("enabled: false\n", "Never")]
    [TestCase("trigger_condition: '{% if data.sum > 5 %}true{% endif %}'\n", "Large")]
    [TestCase("trigger_condition: '{% if data.sum < 5 %}true{% endif %}'\n", "Small")]
    public async Task A_host_without_a_site_renders_it_alike(string front, string body)
    {
        Write("app/emails/note.liquid", $"{Front}{front}---\n{body}");
        Write("app/views/layouts/frame.liquid", "[{{ content_for_layout }}]");
        Write("app/views/partials/row.liquid", "({{ text }})");
        var data = JsonElement.Parse("""
            {"name":"<b>Zoë & co</b>","who":"Doe, Jo","lines":"a<\nb","at":"2030-01-02T03:04:00Z","sum":2.5,"list":["x",1]}
            """);
        await VisitAsync();
        await using ServiceProvider plain =
            new ServiceCollection().AddFormKit().UseSqlite(Path.Combine(Root, "plain.db"))
            .AddEmail(email => email.ProjectFolder = Root).Services.BuildServiceProvider();

        EmailMessage[] both = await Task.WhenAll(
            new[] { Services, plain }.Select(host => host.GetRequiredService<Mailer>().RenderAsync("note", data)));

        Assert.That(JsonSerializer.Serialize(both[0]), Is.EqualTo(JsonSerializer.Serialize(both[1])));
        Assert.That(both.Select(one => one.IsHeldBack), Is.All.EqualTo(body is "Never" or "Large"));
    }

    [Test]
    public async Task A_flows_notification_has_the_sites_filters_condition_layout_and_delay()
    {
        Configure = kit => kit.AddFlow("form", Notifying);
        Write("app/translations/en.yml", "en: { hello: Hello }");
        Write("app/views/layouts/frame.liquid", "[{{ content_for_layout }}]");
        Write("app/emails/note.liquid", Front + """
            layout_path: frame
            delay: 5
            trigger_condition: "{% if data.answers.name != 'nobody' %}true{% endif %}"
            ---
            {{ 'hello' | t }} {{ data.answers.name | titleize }}
            """);
        await VisitAsync();

        foreach (string name in (string[])["nobody", "zoe"])
        {
            await Services.GetRequiredService<FormService>().SubmitAsync("form", $$"""{"name":"{{name}}"}""");
        }

        Assert.That(await MailAsync(), Is.Empty);
        Clock.Advance(TimeSpan.FromMinutes(5));
        Assert.That((await MailAsync()).Single().HtmlBody?.Trim(), Is.EqualTo("[Hello Zoe]"));
    }

    [Test]
    public async Task Without_a_site_a_filter_of_one_is_named_when_the_flow_is_published()
    {
        await using ServiceProvider plain =
            new ServiceCollection().AddFormKit().UseSqlite(Path.Combine(Root, "plain.db"))
            .AddEmail(email => email.Templates["note"] = Front + "---\n{% if true %}{{ 'hello' | t }}{% endif %}")
            .Services.BuildServiceProvider();

        PublishResult result = await plain.GetRequiredService<FlowCatalog>().PublishAsync("form", Notifying);

        Assert.That(result.Problems.Single().Message, Does.Contain("no filter 't'").And.Contain("AddSite()"));
    }
}
