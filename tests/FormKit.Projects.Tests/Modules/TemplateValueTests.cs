using System.Text;
using System.Text.Json.Nodes;
using FormKit.Projects.Templating;

namespace FormKit.Projects.Tests.Modules;

internal sealed class TemplateValueTests
{
    private static readonly JsonObject Values = JsonNode.Parse("""
        { "a": "<b>/é", "n": 1.50, "no": false, "list": [{ "x": 1 }, { "x": 2 }], "deep": { "x": "y" },
          "tag": "<%= n =%>" }
        """)!.AsObject();

    [TestCase("<%= a =%>|<%= &a =%>|<%=& a%>", "&lt;b&gt;&#x2F;é|<b>/é|<b>/é")]
    [TestCase("<%= n =%> <%= no =%> <%= deep.x =%> <%= &tag =%>", "1.50 false y <%= n =%>")]
    [TestCase("[<%= other =%>] <%= other %> <%= f(x) %>", "[] <%= other %> <%= f(x) %>")]
    [TestCase("<%= #list =%>\r\n<%= x =%>/<%= n =%>\r\n<%= /list =%>\r\n.", "1/1.50\r\n2/1.50\r\n.")]
    [TestCase("<%= #no =%>yes<%= /no =%><%= ^no =%>no<%= /no =%>", "no")]
    public void Tags_are_filled_in(string template, string text) =>
        Assert.That(new Mustache(template, Values).Text, Is.EqualTo(text));

    [Test]
    public void Sections_that_multiply_end_at_the_bound()
    {
        var values = new JsonObject { ["x"] = new JsonArray([.. Enumerable.Range(1, 100).Select(n => (JsonNode)n)]) };
        string template = string.Concat(Enumerable.Repeat("<%= #x =%>", 8).Concat(Enumerable.Repeat("<%= /x =%>", 8)));

        Assert.That(
            () => new Mustache(template, values), Throws.TypeOf<FormatException>().With.Message.Contains("steps"));
    }

    [Test]
    public void The_apps_values_come_before_the_modules_and_those_before_its_manifest()
    {
        using ScratchProject project = new ScratchProject()
            .With("modules/m/pos-module.json", """{ "version": "1.2.3", "name": "a" }""")
            .With("modules/m/template-values.json", """{ "name": "b", "prefix": "c" }""")
            .With("app/modules/m/template-values.json", Encoding.Unicode.GetBytes("\uFEFF{ \"prefix\": \"é\", }"))
            .With(
                "app/modules/m/public/schema/t.yml", "name: <%= name =%>_<%= prefix =%>_<%= version =%><%= prefx =%>");

        ProjectFolder read = project.Read();

        Assert.That(read.Tables.Single().Name, Is.EqualTo("modules/m/b_é_1.2.3"));
        Assert.That(
            read.Problems.Single().ToString(), Does.Contain("line 1: warning").And.Contain("Did you mean 'prefix'?"));
    }

    [Test]
    public void Installed_modules_are_listed_and_unmet_needs_are_warned_of()
    {
        using ScratchProject project = new ScratchProject()
            .With("pos-module.json", """{ "dependencies": { "blog": "^2.0.0" } }""")
            .With("modules/blog/pos-module.json", """{ "version": "1.0.0", "dependencies": { "core": "^1" } }""");

        ProjectFolder read = project.Read();

        Assert.That(
            read.Modules.Select(one => (one.Name, one.Version, one.Dependencies["core"])),
            Is.EqualTo([("blog", "1.0.0", "^1")]));
        Assert.That(read.Problems.Select(one => one.Message.Split(". ")[0]), Is.EqualTo(
            ["The module 'core' is not installed", "blog 1.0.0 is installed, not ^2.0.0"]));
        Assert.That(read.HasErrors, Is.False);
    }

    [TestCase("template-values.json", "{ \"a\": ", "template-values.json: line 1")]
    [TestCase("public/schema/t.yml", "<%= #a =%>", "has no end")]
    public void A_broken_file_is_an_error(string path, string text, string message)
    {
        using ScratchProject project = new ScratchProject().With($"modules/m/{path}", text);

        Assert.That(
            project.Read().Problems.Single(one => one.Severity == IssueSeverity.Error).ToString(),
            Does.Contain(message));
    }
}
