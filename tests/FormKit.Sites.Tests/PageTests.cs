using System.Net.Http.Json;

namespace FormKit.Sites.Tests;

internal sealed class PageTests : SiteFixture
{
    [Test]
    public async Task A_long_slug_takes_one_more_segment()
    {
        Page("club/books/loan", "{{ params.slugs }}");

        Assert.That(await GetAsync("/club/books/loan/7"), Is.EqualTo("7"));
        Assert.That(await GetAsync("/club/books/loan/7/8"), Does.StartWith("404"));
    }

    [Test]
    public async Task Paths_and_front_matter_make_the_routes()
    {
        Write("app/views/layouts/application.liquid", "[{{ content_for_layout }}]");
        Write("app/views/layouts/other.html.liquid", "({{ context.page.metadata.title }}:{{ content_for_layout }})");
        Page("home", "home");
        Page(
            "list/index",
            "---\r\nlayout: other\r\nmetadata: { title: T }\r\n---\r\nlist {{ context.params.slug2 }} {{ context.params.slug3 }}"
        );
        Page("list/show.json", "{ \"q\": \"{{ context.params.q }}\" }");
        Page("a", "---\nslug: items/:id(/:tab)\nlayout: ''\n---\n{{ context.params.id }}-{{ context.params.tab }}");
        Page("items/new", "new");
        Page("b", "---\nslug: items/:id\nmethod: delete\n---\n{% redirect_to '/gone é', status: 303 %}");
        Page("robots.txt", "<&>{{ '<' }}");
        Page("404", "lost");
        Write(
            "modules/m/public/views/pages/about.liquid",
            "about {{ context.location.pathname }} {{ context.location.search.x }}");
        Visitor visitor = await VisitAsync();

        (string Path, string Reply)[] cases =
        [
            ("/", "[home]"),
            ("/list/x/7", "(T:list x 7)"),
            ("/list/x/7/deeper", "404 [lost]"),
            ("/list/show.json?q=a%22b", """{ "q": "a\"b" }"""),
            ("/items/new", "[new]"),
            ("/items/9?id=1", "9-"),
            ("/items/9/notes/", "9-notes"),
            ("/robots.txt", "<&><"),
            ("/about?x=1", "[about /about 1]"),
            ("/about.json", "404 [lost]"),
        ];
        foreach ((string path, string reply) in cases)
        {
            Assert.That(await visitor.GetAsync(path), Is.EqualTo(reply), path);
        }

        Assert.That(await visitor.PostAsync("/items/9", ("_method", "delete")), Is.EqualTo("303 /gone %C3%A9"));
        Assert.That(await visitor.PostAsync("/items/9"), Is.EqualTo("404 [lost]"));
    }

    [Test]
    public async Task Parameters_nest_and_bad_ones_are_refused()
    {
        Configure = kit => kit.AddSite(Root, site => site.MaxRequestBytes = 1000);
        Page("echo.json", "---\nmethod: post\n---\n{{ context.params.c }}");
        Visitor visitor = await VisitAsync();

        Assert.That(
            await visitor.PostAsync(
                "/echo",
                ("c[a]", "0"),
                ("c[a]", "1"),
                ("c[l][]", "x"),
                ("c[l][]", "y"),
                ("c[r][][n]", "1"),
                ("c[r][][m]", "2"),
                ("c[r][][n]", "3")),
            Is.EqualTo("""{"a":"1","l":["x","y"],"r":[{"n":"1","m":"2"},{"n":"3"}]}"""));
        Assert.That(
            await visitor.SendAsync(
                new(HttpMethod.Post, "/echo.json") { Content = JsonContent.Create(new { c = new[] { 1.5, 2 } }) }),
            Is.EqualTo("[1.5,2]"));
        Assert.That(
            await visitor.SendAsync(
                new(HttpMethod.Post, "/echo") { Content = new StringContent("{", null, "application/json") }),
            Does.StartWith("400"));
        Assert.That(
            await visitor.PostAsync("/echo", ("c" + string.Concat(Enumerable.Repeat("[a]", 40)), "1")),
            Does.StartWith("400"));
        Assert.That(await visitor.PostAsync("/echo", ("c", new string('x', 2000))), Does.StartWith("413"));
    }

    [TestCase(10_000, "10000")]
    [TestCase(10_001, "400")]
    public async Task A_multipart_form_has_the_same_limit_as_any_other(int count, string start)
    {
        Page("count", "---\nmethod: post\nlayout: ''\n---\n{{ context.params.c.size }}");
        Visitor visitor = await VisitAsync();
        using var form = new MultipartFormDataContent();
        for (int i = 0; i < count; i++)
        {
            form.Add(new StringContent("1"), "c[]");
        }

        Assert.That(await visitor.SendAsync(new(HttpMethod.Post, "/count") { Content = form }), Does.StartWith(start));
    }

    [Test]
    public async Task Only_assets_are_served_as_files()
    {
        Write("modules/m/public/assets/a b.css", "body{}");
        Write("app/config.yml", "secret: 1");
        Page("index", "{{ 'modules/m/a b.css' | asset_url }}");
        Visitor visitor = await VisitAsync();

        using HttpResponseMessage asset = await visitor.Client.GetAsync(await visitor.GetAsync("/"));

        Assert.That(await asset.Content.ReadAsStringAsync(), Is.EqualTo("body{}"));
        Assert.That(asset.Content.Headers.ContentType?.MediaType, Is.EqualTo("text/css"));
        Assert.That(await visitor.GetAsync("/assets/..%2Fconfig.yml"), Does.StartWith("404"));
    }

    [TestCase("admin/items?at=10:30", "/admin/items?at=10:30")]
    [TestCase("thanks", "/thanks")]
    [TestCase("https://example.com/a", "https://example.com/a")]
    [TestCase("?page=2", "?page=2")]
    [TestCase("../up", "../up")]
    public async Task A_redirect_to_a_bare_path_starts_at_the_root(string target, string location)
    {
        Page("items/new", $"{{% redirect_to '{target}' %}}");

        Assert.That(await GetAsync("/items/new"), Is.EqualTo($"302 {location}"));
    }

    [Test]
    public async Task A_visitors_text_cannot_add_a_header()
    {
        Page("index", "{% redirect_to context.params.to %}");

        Assert.That(await GetAsync("/?to=/a%0D%0ASet-Cookie:x"), Is.EqualTo("302 /a%0D%0ASet-Cookie:x"));
    }

    [Test]
    public async Task A_post_without_its_token_has_no_session_and_leaves_the_cookie_alone()
    {
        Page("index", "{% session name = 'kim' %}{{ context.authenticity_token }}");
        Page("who", "---\nmethod: post\n---\n[{{ context.session.name }}]{% session name = 'changed' %}");
        (Visitor visitor, Visitor other) = (await VisitAsync(), await VisitAsync());
        string token = await visitor.GetAsync("/");

        Assert.That(await visitor.PostAsync("/who"), Is.EqualTo("[]"));
        Assert.That(
            await visitor.PostAsync("/who", ("authenticity_token", await other.GetAsync("/"))), Is.EqualTo("[]"));
        Assert.That(await visitor.PostAsync("/who", ("authenticity_token", token)), Is.EqualTo("[kim]"));
        Assert.That(
            await visitor.SendAsync(new(HttpMethod.Post, "/who") { Headers = { { "X-CSRF-Token", token } } }),
            Is.EqualTo("[changed]"));
    }
}
