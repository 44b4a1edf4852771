using FormKit.Projects;

namespace FormKit.Sites.Tests;

/// <summary>What an author's slip or a visitor's odd text must not lead to.</summary>
internal sealed class SlipTests : SiteFixture
{
    [TestCase("{% parse_json j %}{\"a\":\"{{ '<i>' | escape }}\"}{% endparse_json %}{% print j.a %}", "&lt;i&gt;")]
    [TestCase("{% capture c %}{{ '<' }}{% endcapture %}{% parse_json j %}[\"{{ c }}\"]{% endparse_json %}{% print j[0] %}", "<")]
    [TestCase("{% capture c %}<b>{{ '<' }}{% endcapture %}{% parse_json j %}[\"{{ c }}\"]{% endparse_json %}{% print j[0] %}", "<b>&lt;")]
    [TestCase("{% liquid\n assign a = 1 # it's one\n assign b = 2\n assign c = 'x #' %}{{ a }}{{ b }}{{ c }}", "12x #")]
    [TestCase("---\nconverter: markdown\n---\n<b>{{ '[a](javascript:f())' }}</b>", "<p><b><a href=\"\">a</a></b></p>\n")]
    [TestCase("{% capture c %}{% for i in (1..300) %}[{% endfor %}{% endcapture %}{{ c | markdown | size }}", "307")]
    [TestCase("{{ '99999999999999' | is_parsable_date }} {{ '20200131' | to_date }}", "false 2020-01-31")]
    [TestCase("{{ '01/02/2020' | to_time: 'UTC', '%d/%m/%Y' | to_date }}", "2020-02-01")]
    [TestCase("{{ '%EF%BF%BE' | url_decode | append: 'Łódź ß Ærø' | slugify }}", "lodz-ss-aero")]
    [TestCase("---\nredirect_to: \"/{{ '/other.example' }}\"\n---\n", "302 /other.example")]
    [TestCase("---\nredirect_to: \"/{{ nothing }}/other.example\"\n---\n", "302 /other.example")]
    [TestCase("[{{ context.params.slug3 }}]", "[]")]
    public async Task A_page_gives_what_its_author_meant(string page, string reply)
    {
        Page("index", page);
        Assert.That((await GetAsync("/?slug3=x")).Trim(), Is.EqualTo(reply.Trim()));
    }

    [TestCase("{% if a = 'b' %}secret{% endif %}")]
    [TestCase("{% if 'a' not contains 'a' %}secret{% endif %}")]
    [TestCase("{% comment %}x{% endcomment %}\n---\nauthorization_policies: [no]\n---\nsecret")]
    [TestCase("---\ndynamic_cache:\n  key: a\n  authorization_policies: [no]\n---\nsecret")]
    public async Task A_slip_that_would_open_a_page_is_an_error(string page)
    {
        Page("index", page);

        Assert.That(await GetAsync(), Does.StartWith("500"));
        Assert.That((await SiteCheck.RunAsync(ProjectFolder.Read(Root))).Select(one => one.Severity), Does.Contain(IssueSeverity.Error));
    }

    [TestCase("{{ 'abc' | truncate 2 | upcase }}")]
    [TestCase("{% if true && false %}{% endif %}")]
    [TestCase("{% if a %}{% else if b %}{% endif %}")]
    public async Task Text_that_a_tag_ignores_is_a_warning(string page)
    {
        Page("index", page);
        Assert.That((await SiteCheck.RunAsync(ProjectFolder.Read(Root))).Single().Message, Does.Contain("is ignored"));
    }

    [TestCase("{% if a == b %}{% endif %}")]
    [TestCase("{{ a | json }}")]
    [TestCase("{{ a | array_flatten | size }}")]
    public async Task A_value_that_doubles_with_each_level_is_not_walked_for_ever(string use)
    {
        // On a busy machine the usual time limit would come before the limit on parts.
        Configure = kit => kit.AddSite(Root, site => site.RenderTimeout = TimeSpan.FromSeconds(90));
        Page("index", "{% for i in (1..40) %}{% assign a = [a, a] %}{% assign b = [b, b] %}{% endfor %}" + use);

        Assert.That(await GetAsync(), Does.StartWith("500"));
        Assert.That(Log, Does.Contain("parts"));
    }

    [Test]
    public async Task A_fragment_with_a_form_is_not_kept_and_a_stored_hint_is_no_secret()
    {
        Write("app/schema/note.yml", "properties: [{ name: password_hint }]");
        Write(
            "app/forms/note.liquid",
            "---\nresource: note\nfields: { properties: { password_hint: {} } }\n---\n"
            + "{% form %}[{{ form.fields.properties.password_hint.value }}]{% endform %}");
        Page("index", "{% cache 'k' %}{% include_form 'note', id: context.params.id %}{% endcache %}");
        Assert.That(await GetAsync(), Does.Contain("[]"));

        var note = await Records.CreateAsync("note", new() { ["password_hint"] = "dog" });

        Assert.That(await GetAsync($"/?id={note.Record.Id}"), Does.Contain("[dog]"));
    }

    [Test]
    public async Task A_cached_page_sets_its_language_for_the_layout_on_a_hit_too()
    {
        Write("app/views/layouts/application.liquid", "{{ context.language }}");
        Page("index", "---\ndynamic_cache: { key: a }\n---\n{% context language: 'de' %}");

        Assert.That(new[] { await GetAsync(), await GetAsync() }, Is.All.EqualTo("de"));
    }
}
