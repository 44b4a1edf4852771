using System.Text;
using FormKit.Records;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Projects.Tests;

public class TableFileTests
{
    private const string Path = "app/schema/cafe.yml";
    private const string Cafe = "name: café\nproperties:\n  - name: no\n    type: integer\n    unique: true\n";

    [Test]
    public async Task A_folder_declares_tables_and_user_properties_that_the_host_can_write()
    {
        using ScratchProject project = new ScratchProject()
            .With("app/user.yml", "properties:\n- name: role\nindexes:\n- [role, email]")
            .With(
                "app/schema/list.yml",
                "properties:\n- name: title\n- name: owner\n  type: integer\n  belongs_to: user");
        await using ServiceProvider provider = new ServiceCollection()
            .AddFormKit().UseInMemoryStore().AddProject(project.Root).Services.BuildServiceProvider();
        var records = provider.GetRequiredService<RecordRepository>();

        TableRecord user =
            (await records.CreateAsync("user", new() { ["email"] = "a@example.com", ["role"] = "admin" })).Record;
        await records.CreateAsync("list", new() { ["title"] = "Chores", ["owner"] = user.Id });

        TableRecord? list =
            await records.From("list").Include("owner", Relation.One("user", "owner")).FirstOrDefaultAsync();
        Assert.That(list?.GetRelatedOne("owner")?.GetString("role"), Is.EqualTo("admin"));
    }

    [TestCase("", PropertyType.String)]
    [TestCase("DateTime", PropertyType.DateTime)]
    [TestCase("geojson", PropertyType.GeoJson)]
    [TestCase("decimal", PropertyType.Decimal)]
    [TestCase("photo", PropertyType.Upload)]
    [TestCase("image", PropertyType.Upload)]
    [TestCase("file", PropertyType.Upload)]
    public void A_type_is_read_by_any_of_its_names(string name, PropertyType type)
    {
        using ScratchProject project =
            new ScratchProject().With(Path, $"properties:\n- name: p\n  type: {name}\n  options: {{acl: public}}");

        Assert.That(project.Read().Tables.Single().Properties.Single().Type, Is.EqualTo(type));
    }

    [Test]
    public void Older_folders_modules_and_their_overrides_are_found()
    {
        using ScratchProject project = new ScratchProject()
            .With("app/model_schemas/deep/a.yml", "name: renamed")
            .With("app/custom_model_types/b.YAML", "custom_attributes:\n- name: n\n  attribute_type: integer")
            .With("app/schema/._junk.yml", [0, 5, 22, 7])
            .With("modules/core/public/schema/status.yml", "properties:\n- name: old")
            .With("app/modules/core/public/schema/status.yml", "properties:\n- name: new");

        ProjectFolder folder = project.Read();

        Assert.That(folder.Problems, Is.Empty);
        Assert.That(
            folder.Tables.Select(
                table => $"{table.Name}({string.Join(',', table.Properties.Select(one => $"{one.Name} {one.Type}"))})"),
            Is.EqualTo(["renamed()", "b(n Integer)", "modules/core/status(new String)"]));
    }

    [TestCaseSource(nameof(SavedForms))]
    public void A_file_as_people_save_it_reads_as_a_clean_one(byte[] bytes)
    {
        using ScratchProject project = new ScratchProject().With(Path, bytes);

        ProjectFolder folder = project.Read();

        Assert.That(folder.Problems, Is.Empty);
        Assert.That(folder.Tables.Single().Name, Is.EqualTo("café"));
        Assert.That(
            folder.Tables[0].Properties,
            Is.EqualTo([new PropertyDefinition("no", PropertyType.Integer) { Unique = true }]));
    }

    [TestCase("properties:\n- name: a\n  type: integr",
        "properties.0.type: There is no type 'integr'. Did you mean 'integer'?")]
    [TestCase("properties:\n- name: a\n- name: a", "properties.1: The property 'a' is declared twice.")]
    [TestCase("properties:\n- type: text", "properties.0: The property has no name.")]
    [TestCase("properties:\n- name:a", "properties.0: This must be a mapping")]
    [TestCase("properties:\n  name: a", "properties: This must be a list")]
    [TestCase("properties:\n- name: a\n  name: b", "line 3, column 3: The key 'name' is given twice.")]
    [TestCase("properties:\n\t- name: a", "Indent with plain spaces")]
    [TestCase("properties:\n- name: a\n  unique: maybe", "properties.0.unique: This must be true or false.")]
    [TestCase(
        "properties:\n- name: a\n  type: array\n  unique: true", "properties.0: The array property 'a' cannot be")]
    [TestCase("indexes:\n- [nope]", "indexes.0: 'nope' cannot be indexed.")]
    [TestCase("name: a'b", "name: 'a'b' cannot be a name.")]
    [TestCase("name: a\n---\nname: b", "A second document begins here.")]
    [TestCase("name: a\nproperties:\n\t- name: a", "line 3, ")]
    [TestCase("name:\u00A0a\nproperties:", "Replace the no-break space")]
    [TestCase("```yaml\nname: a\n```", "Remove the lines of backticks")]
    [TestCase("name: [a", "line ")]
    [TestCase("name: *a", "No anchor '&a'")]
    [TestCase("propertys: []\npropertiess: []",
        "propertiess: warning: 'propertiess' is ignored. Did you mean 'properties'?")]
    [TestCase("properties:\n- name: a\n  belongs_to: caff",
        "properties.0.belongs_to: warning: The folder has no table 'caff'")]
    public void A_problem_names_its_file_and_place(string yaml, string expected)
    {
        using ScratchProject project = new ScratchProject().With(Path, yaml);

        Assert.That(
            project.Read().Problems.Select(problem => problem.ToString()),
            Has.One.StartWith($"{Path}: ").And.Contains(expected));
    }

    [Test]
    public void Every_problem_of_every_file_comes_at_once()
    {
        using ScratchProject project = new ScratchProject()
            .With("app/schema/a.yml", "name: same")
            .With("app/schema/b.yml", "name: same")
            .With("app/schema/c.yml", Encoding.Latin1.GetBytes(Cafe))
            .With("app/schema/d.yml", new string('[', 100_000))
            .With("app/schema/e.yml", new string('#', 2_000_000));

        var refusal =
            Assert.Throws<DefinitionException>(() => new ServiceCollection().AddFormKit().AddProject(project.Root));

        Assert.That(
            refusal.Problems.Select(problem => problem.Place),
            Is.EqualTo(
            [
                "app/schema/b.yml: name", "app/schema/c.yml: line 1, column 10", "app/schema/d.yml: line 1, column 34",
                "app/schema/e.yml: (root)",
            ]));
    }

    private static IEnumerable<TestCaseData> SavedForms() =>
        new Dictionary<string, byte[]>
        {
            ["mark"] = [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Cafe)],
            ["UTF-16"] = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Cafe.ReplaceLineEndings("\r\n"))],
            ["old Mac"] = Encoding.UTF8.GetBytes(Cafe.ReplaceLineEndings("\r")),
            ["front matter"] = Encoding.UTF8.GetBytes($"---\n{Cafe}---\n"),
            ["decomposed"] = Encoding.UTF8.GetBytes(Cafe.Normalize(NormalizationForm.FormD)),
            ["merge"] = Encoding.UTF8.GetBytes(
                "name: café\nid: &id {type: Integer, unique: yes}\nproperties:\n- {<<: *id, name: 'no'}"),
        }.Select(form => new TestCaseData(form.Value).SetArgDisplayNames(form.Key));
}
