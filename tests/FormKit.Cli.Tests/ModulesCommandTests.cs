namespace FormKit.Cli.Tests;

internal sealed class ModulesCommandTests
{
    [Test]
    public async Task A_module_is_installed_listed_graphed_updated_and_removed()
    {
        using Shell shell = new Shell()
            .With("site/app/views/pages/index.liquid", "{% render 'modules/core/hello' %}")
            .With("registry/core/1.0.0/pos-module.json", """{ "version": "1.0.0" }""")
            .With("registry/core/1.0.0/public/lib/hello.liquid", "Hello");
        Assert.That(
            (await shell.RunAsync("graph ~/site --format mermaid")).Out, Does.Contain("hello.liquid\"]:::missing"));

        Assert.That(
            await shell.RunAsync("modules install core --dir ~/site --registry ~/registry"),
            Is.EqualTo((0, "+ core 1.0.0", "")));
        Assert.That((await shell.RunAsync("modules list --dir ~/site")).Out, Is.EqualTo("core 1.0.0"));
        Assert.That((await shell.RunAsync("graph ~/site")).Out, Does.Contain("\"missing\": []"));
        Assert.That((await shell.RunAsync("modules install --frozen --dir ~/site")).Code, Is.Zero);

        shell.With("registry/core/1.1.0/public/lib/hello.liquid", "Hi");
        Assert.That((await shell.RunAsync("modules update --dir ~/site")).Out, Is.EqualTo("~ core 1.0.0 -> 1.1.0"));
        Assert.That(await shell.RunAsync("modules remove core --dir ~/site"), Is.EqualTo((0, "- core 1.1.0", "")));
    }

    [TestCase("modules install core --dir ~ --registry ~", 1, "has no core")]
    [TestCase("modules install core --dir ~ --registry ~/nothing", 2, "There is no registry folder")]
    [TestCase("modules install core --frozen --dir ~", 2, "--frozen adds no module")]
    [TestCase("modules install --frosen --dir ~", 2, "There is no option '--frosen'")]
    [TestCase("modules migrate --dir ~ --name core", 1, "There is no module 'core'")]
    [TestCase("modules update --dir ~/nothing", 2, "There is no folder")]
    [TestCase("graph ~/nothing", 2, "There is no folder")]
    public async Task A_failure_has_its_exit_code(string arguments, int code, string message)
    {
        using var shell = new Shell();
        (int exit, string output, string error) = await shell.RunAsync(arguments);

        Assert.That(error, Does.Contain(message));
        Assert.That((exit, output), Is.EqualTo((code, "")));
    }
}
