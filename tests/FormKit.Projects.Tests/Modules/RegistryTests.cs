using FormKit.Projects.Modules;
using Microsoft.AspNetCore.Http;

namespace FormKit.Projects.Tests.Modules;

internal sealed class RegistryTests : ModuleFixture
{
    [TestCase(false)]
    [TestCase(true)]
    public async Task A_registry_is_read_over_HTTP_by_listings_or_by_an_index(bool indexed)
    {
        Publish("a 1.0.0 core@^1", "core 1.0.0", "core 1.1.0");
        Scratch.With("registry/a/1.0.0/public/assets/é #1&.txt", "odd").With("registry/a/1.0.0/.git/HEAD", "");
        if (indexed)
        {
            const string Files = """ "pos-module.json", "public/lib/who.liquid" """;
            Scratch.With("registry/a/index.json", $$"""{ "1.0.0": [{{Files}}, "public/assets/é #1&.txt"] }""")
                .With("registry/core/index.json", $$"""{ "1.0.0": [{{Files}}], "1.1.0": [{{Files}}] }""");
        }

        await using LoopbackServer server = await ServeAsync(lists: !indexed);
        await ChangesAsync(With($"{server.Url}registry").InstallAsync(["a"]));

        Assert.That(OnDisk, Is.EqualTo("a 1.0.0, core 1.1.0"));
        Assert.That(Text("modules/a/public/assets/é #1&.txt"), Is.EqualTo("odd"));
        Assert.That(Path.Combine(Root, "modules/a/.git"), Does.Not.Exist);

        // The checksums hold for the same files from a mirror, which comes before the lock's registry.
        int requests = server.Requests.Count;
        Directory.Delete(Path.Combine(Root, "modules"), recursive: true);
        Assert.That(await ChangesAsync(Installer.InstallFrozenAsync()), Is.EqualTo("+ a 1.0.0, + core 1.1.0"));
        Assert.That(server.Requests, Has.Count.EqualTo(requests));
    }

    [TestCase("../../../out.txt", "not a plain file name")]
    [TestCase("public/../../out.txt", "not a plain file name")]
    [TestCase("/out.txt", "not a plain file name")]
    [TestCase(@"..\\out.txt", "not a plain file name")]
    [TestCase("C:out.txt", "not a plain file name")]
    [TestCase("public/NUL.txt", "not a plain file name")]
    [TestCase("public/a.", "not a plain file name")]
    [TestCase(@"a\u0000b", "not a plain file name")]
    [TestCase("POS-module.json", "only in case")]
    [TestCase("1/2/3/4/5/6/7/8/9/10/11/12/13/14/15/16/17", "folders deep")]
    [TestCase("public/absent.txt", "but does not have it")]
    public async Task A_release_with_a_name_that_could_leave_its_folder_is_refused(string path, string message)
    {
        Publish("a 1.0.0");
        Scratch.With("registry/a/index.json", $$"""{ "1.0.0": ["pos-module.json", "{{path}}"] }""");
        await using LoopbackServer server = await ServeAsync();

        Assert.That(await RefusalAsync(() => With($"{server.Url}registry").InstallAsync(["a"])), Does.Contain(message));
    }

    [TestCase("public/lib/secret.liquid", "secret/key")]
    [TestCase("private", "secret")]
    [TestCase("pos-module.json", "secret/key")]
    [Platform(Exclude = "Win", Reason = "Making a link needs a privilege there.")]
    public async Task A_release_with_a_link_is_refused(string link, string target)
    {
        Publish("a 1.0.0");
        Scratch.With("secret/key", "{}");
        File.Delete(Path.Combine(Registry, "a/1.0.0", link));
        File.CreateSymbolicLink(Path.Combine(Registry, "a/1.0.0", link), Path.Combine(Scratch.Root, target));

        Assert.That(await RefusalAsync(() => Installer.InstallAsync(["a"])), Does.Contain("it is a link"));
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "Making a link needs a privilege there.")]
    public async Task Nothing_is_written_through_a_linked_module()
    {
        Publish("a 1.0.0");
        Scratch.With("elsewhere/public/lib/who.liquid", "mine");
        Directory.CreateDirectory(Path.Combine(Root, "modules"));
        Directory.CreateSymbolicLink(Path.Combine(Root, "modules/a"), Path.Combine(Scratch.Root, "elsewhere"));

        Assert.That(await RefusalAsync(() => Installer.InstallAsync(["a"])), Does.Contain("modules/a is a link"));
    }

    [Test]
    public async Task A_release_past_the_size_limit_is_refused()
    {
        Publish("a 1.0.0");
        using (FileStream file = File.Create(Path.Combine(Registry, "a/1.0.0/huge.bin")))
        {
            file.SetLength(201 * 1024 * 1024);
        }

        Assert.That(await RefusalAsync(() => Installer.InstallAsync(["a"])), Does.Contain("larger than 200 MB"));
    }

    [Test]
    public async Task A_release_that_changed_since_it_was_locked_is_refused_unless_only_its_line_ends_did()
    {
        Publish("a 1.0.0");
        Scratch.With("registry/a/1.0.0/README.md", "one\ntwo\n");
        await Installer.InstallAsync(["a"]);
        Directory.Delete(Path.Combine(Root, "modules"), recursive: true);

        Scratch.With("registry/a/1.0.0/README.md", "one\nthree\n");
        Assert.That(await RefusalAsync(() => Installer.InstallFrozenAsync()), Does.Contain("is not what was locked"));
        Scratch.With("registry/a/1.0.0/README.md", "one\r\ntwo\r\n");
        Assert.That(await ChangesAsync(Installer.InstallFrozenAsync()), Is.EqualTo("+ a 1.0.0"));
    }

    [Test]
    public async Task A_folder_whose_page_hides_its_listing_is_not_taken_for_empty()
    {
        Publish("a 1.0.0");
        Scratch.With("registry/a/1.0.0/public/assets/index.html", "<p>Hello</p>");
        await using LoopbackServer server = await ServeAsync();

        Assert.That(
            await RefusalAsync(() => With($"{server.Url}registry").InstallAsync(["a"])),
            Does.Contain("needs an index.json"));
    }

    [Test]
    public async Task A_server_that_fails_redirects_or_stalls_is_reported()
    {
        await using LoopbackServer server = await LoopbackServer.StartAsync();
        Task<string> TryAsync(double seconds = 100) => RefusalAsync(() => new ModuleInstaller(
            Root,
            new() { Registry = $"{server.Url}", RequestTimeout = TimeSpan.FromSeconds(seconds) }).InstallAsync(["a"]));

        server.ReplyWith(500);
        Assert.That(await TryAsync(), Does.Contain("status 500"));
        server.Reply = (_, response) => Task.Run(() => response.Redirect("/elsewhere"));
        Assert.That(await TryAsync(), Does.Contain("Redirects are not followed"));
        server.Reply = LoopbackServer.HangAsync;
        Assert.That(await TryAsync(seconds: 0.05), Does.Contain("did not answer in time"));
        Assert.That(
            await RefusalAsync(() => With($"http://me:hunter2@{server.Url.Authority}").InstallAsync(["a"])),
            Does.Contain("no password").And.Not.Contain("hunter2"));
    }

    [Test]
    public async Task A_request_whose_connection_is_dropped_is_sent_again()
    {
        Publish("a 1.0.0");
        await using LoopbackServer server = await ServeAsync();
        Func<LoopbackRequest, HttpResponse, Task> serve = server.Reply;
        server.Reply = (request, response) =>
            request.Number <= 5 ? Task.Run(response.HttpContext.Abort) : serve(request, response);

        Assert.That(await ChangesAsync(With($"{server.Url}registry").InstallAsync(["a"])), Is.EqualTo("+ a 1.0.0"));
    }

    [Test]
    public async Task A_second_call_is_refused_while_one_runs_and_a_cancelled_one_leaves_nothing()
    {
        await using LoopbackServer server = await LoopbackServer.StartAsync(LoopbackServer.HangAsync);
        using var stop = new CancellationTokenSource();
        Task<ModuleResult> first = With($"{server.Url}").InstallAsync(["a"], stop.Token);
        await server.NextAsync();

        await Assert.ThatAsync(() => Installer.InstallAsync(["a"]), Throws.InstanceOf<IOException>());
        await stop.CancelAsync();
        await Assert.ThatAsync(() => first, Throws.InstanceOf<OperationCanceledException>());
        Assert.That(Directory.GetFileSystemEntries(Root), Is.Empty);
    }

    /// <summary>A static file server, with links in its listings that are no entries, as real ones have.</summary>
    private Task<LoopbackServer> ServeAsync(bool lists = true) => LoopbackServer.StartAsync((request, response) =>
    {
        string path = Scratch.Root + Uri.UnescapeDataString(request.Url.AbsolutePath);
        path = File.Exists($"{path}index.html") ? $"{path}index.html" : path;
        if (File.Exists(path))
        {
            return response.Body.WriteAsync(File.ReadAllBytes(path)).AsTask();
        }

        if (!lists || !Directory.Exists(path))
        {
            response.StatusCode = 404;
            return Task.CompletedTask;
        }

        IEnumerable<string> links = new DirectoryInfo(path).GetFileSystemInfos()
            .Select(entry => Uri.EscapeDataString(entry.Name) + (entry is DirectoryInfo ? "/" : ""))
            .Concat(["../", "?C=N;O=D", "/", "./", "#top"]);
        return response.WriteAsync(string.Concat(links.Select(link => $"<a href=\"{link}\">entry</a>")));
    });
}
