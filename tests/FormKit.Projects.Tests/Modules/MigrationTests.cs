namespace FormKit.Projects.Tests.Modules;

internal sealed class MigrationTests : ModuleFixture
{
    private const string Core = """{ "machine_name": "core", "version": "1.5.2", "dependencies": {} }""";

    [SetUp]
    public void WriteAnOlderApp()
    {
        Write("app/pos-modules.json", """{ "modules": { "core": "1.5.2", "tests": "1.0.0" } }""");
        Write("app/pos-modules.lock.json", """{ "modules": { "core": "1.5.2", "tests": "1.0.0" } }""");
        Write("modules/core/template-values.json", Core);
        Write("modules/tests/template-values.json", """{ "version": "1.0.0", "dependencies": ["core"] }""");
    }

    [Test]
    public async Task An_app_moves_its_list_and_lock_and_takes_no_installed_modules_identity()
    {
        Assert.That(await ChangesAsync(With(null).InstallFrozenAsync()), Is.Empty);

        Assert.That(Installer.Migrate().Notes, Has.Count.EqualTo(2));

        Assert.That(Json("pos-module.json"), Is.EqualTo("{'dependencies':{'core':'1.5.2','tests':'1.0.0'}}"));
        Assert.That(Json("pos-module.lock.json", "dependencies"), Is.EqualTo("{'core':'1.5.2','tests':'1.0.0'}"));
        Assert.That(Directory.GetFiles(Path.Combine(Root, "app")), Is.Empty);
        Assert.That(Text("modules/core/template-values.json"), Is.EqualTo(Core));
        Assert.That(Installer.Migrate().Notes, Is.Empty);
        Assert.That(await ChangesAsync(With(null).InstallFrozenAsync()), Is.Empty);
    }

    [Test]
    public async Task A_modules_repository_moves_its_identity_and_keeps_its_own_values()
    {
        Write("modules/other/template-values.json", """{ "version": "0.1.0" }""");
        Write("modules/user/public/schema/a.yml", "name: <%= machine_name =%>_<%= prefix =%>_<%= type =%>");
        Write("modules/user/template-values.json", """
            { "name": "User", "version": "5.1.2", "type": "module", "prefix": "my",
              "dependencies": { "core": "^1.5.0" } }
            """);
        Assert.That(await RefusalAsync(() => Task.FromResult(Installer.Migrate())), Does.Contain("any of other, user"));

        Assert.That(Installer.Migrate("user").Error, Is.Null);

        Assert.That(Json("pos-module.json"), Is.EqualTo(
            "{'dependencies':{'core':'^1.5.0'},'name':'User','version':'5.1.2','machine_name':'user',"
            + "'devDependencies':{'tests':'1.0.0'}}"));
        Assert.That(Json("modules/user/template-values.json"), Is.EqualTo("{'prefix':'my'}"));
        Assert.That(ProjectFolder.Read(Root).Tables.Single().Name, Is.EqualTo("modules/user/user_my_module"));
        Assert.That(await ChangesAsync(With(null).InstallFrozenAsync()), Is.Empty);
    }

    [Test]
    public async Task An_install_reads_the_older_files_and_writes_only_todays()
    {
        Publish("blog 1.0.0 core@^1");

        Assert.That(await ChangesAsync(Installer.InstallAsync(["blog"])), Is.EqualTo("+ blog 1.0.0"));
        Assert.That(
            Json("pos-module.json", "dependencies"), Is.EqualTo("{'core':'1.5.2','tests':'1.0.0','blog':'^1.0.0'}"));
        Assert.That(Text("app/pos-modules.json"), Does.Not.Contain("blog"));
    }
}
