using FormKit.Projects.Modules;

namespace FormKit.Projects.Tests.Modules;

internal sealed class InstallTests : ModuleFixture
{
    private const string Manifest = "pos-module.json";
    private const string Lock = "pos-module.lock.json";

    [TestCase("core", "^2.0.0", "2.10.0")]
    [TestCase("core@latest", "^2.0.0", "2.10.0")]
    [TestCase("core@^1.0.0", "^1.0.0", "1.5.0")]
    [TestCase("core@~2.1.0", "~2.1.0", "2.1.5")]
    [TestCase("core@2.1.0", "2.1.0", "2.1.0")]
    [TestCase("core@>=2.0.0", ">=2.0.0", "2.10.0")]
    [TestCase("core@>=1.0.0 <2.1.5", ">=1.0.0 <2.1.5", "2.1.0")]
    [TestCase("core@1.x || 0.x", "1.x || 0.x", "1.5.0")]
    [TestCase("core@^3.0.0-beta.1", "^3.0.0-beta.1", "3.0.0-beta.2")]
    [TestCase("young", "^0.3.0", "0.3.1")]
    public async Task It_takes_the_highest_version_in_the_range(string module, string stored, string version)
    {
        Publish(
            "core 1.5.0", "core 2.1.0", "core 2.1.5", "core 2.9.0", "core 2.10.0", "core 3.0.0-beta.2", "young 0.3.1");
        string name = module.Split('@')[0];

        Assert.That(await ChangesAsync(Installer.InstallAsync([module])), Is.EqualTo($"+ {name} {version}"));
        Assert.That(Text(Manifest), Does.Contain($"\"{name}\": \"{stored}\""));
        Assert.That(OnDisk, Is.EqualTo($"{name} {version}"));
    }

    [Test]
    public async Task The_lock_records_the_whole_tree_and_the_manifest_keeps_its_other_keys()
    {
        Publish("blog 1.0.0 core@^1.0.0", "core 1.2.0", "tests 1.0.1 core@* fakes@*", "fakes 0.1.0");
        PublishTo("private", "shop 1.0.0 core@1.x");
        Write(
            Manifest,
            """{ "name": "Café", "dependencies": { "shop": "*" }, "registries": { "shop": "../private" } }""");
        string relative = Path.GetRelativePath(Environment.CurrentDirectory, Registry);

        await ChangesAsync(With(relative).InstallAsync(["blog"]));
        await ChangesAsync(With(null, dev: true).InstallAsync(["tests@1.0.1"]));

        await Snapshot.MatchAsync(Text(Manifest) + Text(Lock));
    }

    [Test]
    public async Task It_backtracks_to_an_older_release_and_drops_what_only_the_newer_needed()
    {
        Publish(
            "a 1.0.0 core@^1", "a 1.1.0 extra@*", "extra 1.0.0 core@^2", "b 1.0.0 core@^1", "core 1.0.0", "core 2.0.0");

        await ChangesAsync(Installer.InstallAsync(["a", "b"]));

        Assert.That(OnDisk, Is.EqualTo("a 1.0.0, b 1.0.0, core 1.0.0"));
    }

    [Test]
    public async Task A_conflict_names_its_chains_and_no_bystander()
    {
        Publish(
            "blog 1.0.0 user@^2",
            "blog 1.1.0 user@^2",
            "user 2.0.0 core@^2",
            "core 1.0.0",
            "core 2.0.0",
            "other 1.0.0");
        await Installer.InstallAsync(["other", "core@^1"]);

        Assert.That(await RefusalAsync(() => Installer.InstallAsync(["blog"])), Is.EqualTo("""
            These needs cannot all be met:
              the project needs core ^1
              the project needs blog ^1.0.0 -> blog 1.0.0, 1.1.0 needs user ^2 -> user 2.0.0 needs core ^2
            """));
    }

    [TestCase("a", "a 1.0.0 needs gone *, but ~/registry has no gone")]
    [TestCase("a@^2", "the project needs a ^2, but ~/registry has only 1.0.0")]
    [TestCase("nothing", "~/registry has no nothing")]
    [TestCase("beta", "Name a version, as in beta@1.0.0-rc.1")]
    [TestCase("a@soon", "'soon' is no range")]
    [TestCase("a@99999999999999999999.0.0", "is no range")]
    [TestCase("../a", "cannot be a module's name")]
    [TestCase("sly", "'../../out' cannot be a module's name")]
    public async Task What_cannot_be_had_is_explained(string module, string message)
    {
        Publish("a 1.0.0 gone@*", "beta 1.0.0-rc.1", "sly 1.0.0 ../../out@*");

        Assert.That(await RefusalAsync(() => Installer.InstallAsync([module])), Does.Contain(message));
    }

    [Test]
    public async Task Install_keeps_locked_versions_and_needs_no_registry_for_what_is_in_place()
    {
        Publish("a 1.0.0 core@^1", "core 1.0.0", "b 1.0.0");
        await Installer.InstallAsync(["a"]);
        Publish("a 1.1.0 core@^1", "core 1.1.0");

        Assert.That(await ChangesAsync(Installer.InstallAsync(["a", "b"])), Is.EqualTo("+ b 1.0.0"));
        Directory.Delete(Registry, recursive: true);
        Assert.That(await ChangesAsync(Installer.InstallAsync()), Is.Empty);
        Assert.That(await ChangesAsync(Installer.RemoveAsync(["a"])), Is.EqualTo("- a 1.0.0, - core 1.0.0"));
        Assert.That(Json(Lock, "dependencies"), Is.EqualTo("{'b':'1.0.0'}"));
    }

    [TestCase(null, "~ ranged 1.0.0 -> 1.1.0", "{'pinned':'1.0.0','ranged':'^1.0.0'}")]
    [TestCase("ranged", "~ ranged 1.0.0 -> 1.1.0", "{'pinned':'1.0.0','ranged':'^1.0.0'}")]
    [TestCase("pinned", "~ pinned 1.0.0 -> 2.0.0", "{'pinned':'2.0.0','ranged':'^1.0.0'}")]
    [TestCase("ranged@^2.0.0", "~ ranged 1.0.0 -> 2.0.0", "{'pinned':'1.0.0','ranged':'^2.0.0'}")]
    [TestCase("ranged@1.0.0", "", "{'pinned':'1.0.0','ranged':'1.0.0'}")]
    public async Task Update_stays_in_ranges_and_moves_a_pin_only_by_name(string? module, string changes, string ranges)
    {
        Publish("pinned 1.0.0", "ranged 1.0.0");
        await Installer.InstallAsync(["pinned@1.0.0", "ranged"]);
        Publish("pinned 1.1.0", "pinned 2.0.0", "pinned 3.0.0-rc.1", "ranged 1.1.0", "ranged 2.0.0");

        Assert.That(await ChangesAsync(Installer.UpdateAsync(module is null ? [] : [module])), Is.EqualTo(changes));
        Assert.That(Json(Manifest, "dependencies"), Is.EqualTo(ranges));
    }

    [Test]
    public async Task A_named_module_moves_even_if_locked_ones_must_follow()
    {
        Publish("a 1.0.0 core@~1.0.0", "core 1.0.0");
        await Installer.InstallAsync(["a"]);
        Publish("a 1.1.0 core@^1.1.0", "core 1.1.0");

        Assert.That(
            await ChangesAsync(Installer.UpdateAsync(["core"])),
            Is.EqualTo("~ a 1.0.0 -> 1.1.0, ~ core 1.0.0 -> 1.1.0"));
    }

    [Test]
    public async Task Dev_dependencies_come_only_when_asked_for_and_keep_what_they_need()
    {
        Publish("a 1.0.0 core@*", "core 1.0.0", "tests 1.0.0 core@*");
        Write(Manifest, """{ "dependencies": { "a": "*" }, "devDependencies": { "tests": "*" } }""");

        Assert.That(await ChangesAsync(Installer.InstallAsync()), Is.EqualTo("+ a 1.0.0, + core 1.0.0"));
        Assert.That(await ChangesAsync(DevInstaller.InstallAsync()), Is.EqualTo("+ tests 1.0.0"));
        Publish("tests 1.1.0 core@*");
        Assert.That(await ChangesAsync(Installer.UpdateAsync()), Is.Empty);
        Assert.That(await ChangesAsync(DevInstaller.UpdateAsync()), Is.EqualTo("~ tests 1.0.0 -> 1.1.0"));
        Assert.That(await ChangesAsync(Installer.RemoveAsync(["a"])), Is.EqualTo("- a 1.0.0"));
        Assert.That(Json(Lock, "devDependencies"), Is.EqualTo("{'core':'1.0.0','tests':'1.1.0'}"));
    }

    [Test]
    public async Task Frozen_installs_the_lock_from_its_own_registries_and_writes_no_file()
    {
        Publish("a 1.0.0 core@^1", "core 1.0.0", "tests 1.0.0");
        await Installer.InstallAsync(["a"]);
        await DevInstaller.InstallAsync(["tests"]);
        Publish("a 1.1.0", "core 1.1.0");
        Directory.Delete(Path.Combine(Root, "modules"), recursive: true);
        Write(Lock, $"// untouched\n{Text(Lock)}");

        Assert.That(await ChangesAsync(With(null).InstallFrozenAsync()), Is.EqualTo("+ a 1.0.0, + core 1.0.0"));
        Assert.That(await ChangesAsync(With(null, dev: true).InstallFrozenAsync()), Is.EqualTo("+ tests 1.0.0"));
        Assert.That(Text(Lock), Does.StartWith("// untouched"));
    }

    [TestCase("""{ "a": "^2" }""", "needs a ^2, but pos-module.lock.json has only 1.0.0")]
    [TestCase("""{ "a": "^1", "b": "*" }""", "pos-module.lock.json has no b")]
    [TestCase("{}", "It lists a, which")]
    [TestCase("""{ "a": "^1" }, "registries": { "a": "elsewhere" }""", "another registry")]
    public async Task Frozen_refuses_a_stale_lock(string dependencies, string message)
    {
        Publish("a 1.0.0", "b 1.0.0");
        await Installer.InstallAsync(["a"]);
        Write(Manifest, $$"""{ "dependencies": {{dependencies}} }""");

        Assert.That(
            await RefusalAsync(() => Installer.InstallFrozenAsync()), Does.Contain("stale").And.Contain(message));
    }

    [Test]
    public async Task Calls_that_lack_a_file_or_a_registry_say_so()
    {
        Assert.That(await RefusalAsync(() => Installer.InstallAsync()), Does.Contain("There is no pos-module.json"));
        Write(Manifest, """{ "dependencies": { "core": "*" } }""");
        Assert.That(await RefusalAsync(() => Installer.InstallFrozenAsync()), Does.Contain("no pos-module.lock.json"));
        Assert.That(await RefusalAsync(() => With(null).InstallAsync()), Does.Contain("No registry is named for core"));
        Assert.That(
            await RefusalAsync(() => Installer.InstallAsync()), Does.StartWith("unreadable: There is no registry"));
        Assert.That(await RefusalAsync(() => Installer.RemoveAsync(["cor"])), Does.Contain("cor is not in"));
    }

    [TestCase("""{ "dependancies": { "a": "*" } }""", "Did you mean 'dependencies'?")]
    [TestCase("""{ "dependencies": { "a": 1 } }""", "pos-module.json: dependencies.a: Write a range")]
    [TestCase("""{ "dependencies": "a" }""", "Write an object")]
    [TestCase("[]", "one JSON object")]
    [TestCase("{ \"a\"", "pos-module.json: line 1")]
    public async Task A_faulty_manifest_removes_nothing(string manifest, string message)
    {
        Publish("a 1.0.0");
        await Installer.InstallAsync(["a"]);
        Write(Manifest, manifest);

        Assert.That(await RefusalAsync(() => Installer.InstallAsync()), Does.Contain(message));
    }

    [Test]
    public async Task An_edited_module_is_left_alone_or_put_aside_and_never_lost()
    {
        Publish("a 1.0.0");
        await Installer.InstallAsync(["a"]);
        Write("modules/a/public/lib/mine.liquid", "mine");
        Write("modules/local/public/lib/who.liquid", "local");
        Assert.That((await Installer.InstallAsync()).Notes.Single(), Does.Contain("modules/a was edited"));

        Publish("a 1.1.0");
        ModuleResult result = await Installer.UpdateAsync();

        Assert.That(result.Notes.Single(), Does.Contain(".formkit/replaced/a-1"));
        Assert.That(Text(".formkit/replaced/a-1/public/lib/mine.liquid"), Is.EqualTo("mine"));
        Assert.That(Path.Combine(Root, "modules/a/public/lib/mine.liquid"), Does.Not.Exist);
        Assert.That(OnDisk, Is.EqualTo("a 1.1.0, local"));
    }

    [Test]
    public async Task A_failure_while_folders_are_swapped_puts_all_back()
    {
        Publish("a 1.0.0", "a 2.0.0", "z 1.0.0");
        await Installer.InstallAsync(["a@1"]);
        Write("modules/z", "a file in the way");

        Assert.That(await RefusalAsync(() => Installer.InstallAsync(["a@2", "z"])), Does.StartWith("unreadable"));
    }

    [Test]
    public async Task A_modules_own_repository_stands_for_it()
    {
        Publish("tests 1.0.0 user@*", "user 9.0.0");
        Write(Manifest, """{ "machine_name": "user" }""");
        Write("modules/user/public/lib/who.liquid", "my user");

        await ChangesAsync(DevInstaller.InstallAsync(["tests"]));

        Assert.That(OnDisk, Is.EqualTo("tests 1.0.0, my user"));
    }
}
