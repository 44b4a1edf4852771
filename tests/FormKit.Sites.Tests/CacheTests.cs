namespace FormKit.Sites.Tests;

internal sealed class CacheTests : SiteFixture
{
    private const string Random = "{{ 12 | random_string }}";

    [Test]
    public async Task A_page_is_kept_by_its_address_until_it_expires_and_its_layout_only_if_asked()
    {
        Write("app/views/layouts/application.liquid", "{{ content_for_layout }}{% yield 'side' %} " + Random);
        Page(
            "index", "---\ndynamic_cache: { expire: 10 }\n---\n{% content_for 'side' %}!{% endcontent_for %}" + Random);
        Page(
            "whole", "---\ndynamic_cache: { key: '{{ context.page.slug }}', expire: 0, layout: true }\n---\n" + Random);
        Page("never", "---\ndynamic_cache: { key: '', expire: 0, layout: true }\n---\n" + Random);

        string[] first = (await GetAsync()).Split(' ');
        string[] second = (await GetAsync()).Split(' ');
        string whole = await GetAsync("/whole");

        Assert.That(second[0], Is.EqualTo(first[0]).And.EndWith("!"));
        Assert.That(second[1], Is.Not.EqualTo(first[1]));
        Assert.That(await GetAsync("/?x=1"), Does.Not.StartWith(first[0]));
        Assert.That(new[] { await GetAsync("/never"), await GetAsync("/never") }, Is.Unique);
        Clock.Advance(TimeSpan.FromSeconds(10));
        Assert.That(await GetAsync(), Does.Not.StartWith(first[0]));
        Assert.That(await GetAsync("/whole?x=1"), Is.EqualTo(whole));
    }

    [Test]
    public async Task Policies_run_on_a_hit()
    {
        Write("app/authorization_policies/knows.liquid", "{% if context.params.word == 'yes' %}true{% endif %}");
        Page("index", "---\nauthorization_policies: [knows]\ndynamic_cache: { key: one, layout: true }\n---\nsecret");

        Assert.That(await GetAsync("/?word=yes"), Is.EqualTo("secret"));
        Assert.That(await GetAsync(), Is.EqualTo("403 Forbidden"));
    }

    [TestCase(
        "---\ndynamic_cache: { expire: 9, layout: true }\n---\n{{ context.authenticity_token }} {{ context.session.session_id }} "
            + Random)]
    [TestCase(
        "{% assign t = context.authenticity_token %}{% cache 'k' %}{{ t }} {{ context.session.session_id }} "
            + Random
            + "{% endcache %}")]
    [TestCase(
        "---\ndynamic_cache: { expire: 9 }\n---\n{% cache 'k' %}{{ context.authenticity_token }}{% endcache %} {{ context.session.session_id }} "
            + Random)]
    public async Task Each_visitor_gets_their_own_token(string page)
    {
        Page("index", page);
        Page("own", "{{ context.authenticity_token }} {{ context.session.session_id }}");
        (Visitor one, Visitor other) = (await VisitAsync(), await VisitAsync());

        string first = await one.GetAsync("/");
        string second = await other.GetAsync("/");

        Assert.That(first, Does.StartWith(await one.GetAsync("/own")));
        Assert.That(second, Is.EqualTo($"{await other.GetAsync("/own")} {first.Split(' ')[2]}"));
        Assert.That(second.Split(' ')[..2], Has.None.AnyOf(first.Split(' ')));
    }

    [Test]
    public async Task A_fragment_replays_only_what_it_added_to_a_section()
    {
        Page("index", "{% content_for 's' %}{{ context.params.a }}{% endcontent_for %}"
            + "{% cache 'k' %}{% content_for 's' %}{{ context.params.a }}{% endcontent_for %}{% endcache %}{% yield 's' %}");

        Assert.That(await GetAsync("/?a=1"), Is.EqualTo("11"));
        Assert.That(await GetAsync("/?a=2"), Is.EqualTo("21"));
    }

    [Test]
    public async Task Concurrent_misses_render_once()
    {
        Page(
            "index",
            "---\ndynamic_cache: { expire: 9 }\n---\n{% log 'rendered' %}{% graphql g %}mutation { constant_set(name: \"a\", value: \"b\") { name } }{% endgraphql %}"
                + Random);
        Visitor visitor = await VisitAsync();

        string[] replies = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => visitor.GetAsync("/")));

        Assert.That(replies.Distinct().Single(), Has.Length.EqualTo(12));
        Assert.That(Log.Split('\n').Count(line => line.Contains("rendered", StringComparison.Ordinal)), Is.EqualTo(1));
    }

    [Test]
    public async Task What_is_past_the_memory_limit_or_not_a_plain_page_is_not_kept()
    {
        Configure = kit => kit.AddSite(Root, site => site.MaxCacheBytes = 5000);
        Page("big", "---\ndynamic_cache: { expire: 9 }\n---\n{{ 5000 | random_string }}");
        Page("missing", "---\ndynamic_cache: { expire: 9 }\n---\n{% response_status 404 %}" + Random);

        Assert.That(new[] { await GetAsync("/big"), await GetAsync("/big") }, Is.Unique);
        Assert.That(
            new[] { await GetAsync("/missing"), await GetAsync("/missing") }, Is.Unique.And.All.StartsWith("404"));
    }
}
