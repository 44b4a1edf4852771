namespace FormKit.Sites.Tests;

internal sealed class RaiseModeTests : SiteFixture
{
    private const string Older = "sync_assets: true";

    [TestCase("a{% include '<gone>' %}b", "aLiquid error (app/views/pages/index.liquid:1): FormKit can&#39;t find partial &#39;&lt;gone&gt;&#39;.b")]
    [TestCase("{% assign x = '{' | parse_json %}[{{ x }}]{% if x %}true{% endif %}", "[]true")]
    [TestCase("{{ 'never' | is_date_in_past }}", "false")]
    [TestCase("{% try %}{{ '{' | parse_json }}on{% catch %}caught{% endtry %}{{ '{' | parse_json }}!", "caught!")]
    public async Task With_the_mode_off_a_page_goes_on_after_a_fault(string page, string expected)
    {
        Write("app/config.yml", "liquid_raise_mode: false");
        Page("index", page);

        Assert.That(await GetAsync(), Is.EqualTo(expected));
        Assert.That(Log, Does.Contain("Liquid error (app/views/pages/index.liquid:1)"));
    }

    [Test]
    public async Task A_repeated_fault_is_logged_once_and_a_limit_still_stops_the_page()
    {
        Write("app/config.yml", "liquid_raise_mode: false");
        Write("app/lib/again.liquid", "{% include 'again' %}");
        Page("index", "{% for i in (1..3) %}{{ '{' | parse_json }}{{ i }}{% endfor %}");
        Page("deep", "{% include 'again' %}");

        Assert.That(await GetAsync(), Is.EqualTo("123"));
        Assert.That(Log.Split('\n'), Has.One.Contains("Liquid error"));
        Assert.That(await GetAsync("/deep"), Does.StartWith("500"));
    }

    [Test]
    public async Task A_fault_still_undoes_its_transaction()
    {
        Write("app/config.yml", "liquid_raise_mode: false");
        Write("app/schema/boat.yml", "properties: [{ name: title }]");
        Page("index", """
            {% transaction %}
              {% graphql g %}mutation { record_create(record: { table: "boat" }) { id } }{% endgraphql %}
              {{ '{' | parse_json }}
            {% endtransaction %}
            """);

        Assert.That(await GetAsync(), Does.StartWith("500"));
        Assert.That(await Records.From("boat").ToListAsync(9), Is.Empty);
    }

    [TestCase(Older, "{% function _done = 'gone' %}on", "on")]
    [TestCase(Older, "{% function allowed = 'gone' %}on", "500")]
    [TestCase(Older, "{% include 'gone' %}on", "500")]
    [TestCase(Older, "{% render 'gone' %}on", "on")]
    [TestCase("", "{% render 'gone' %}on", "500")]
    [TestCase("liquid_raise_mode: true", "{% function _done = 'gone' %}on", "500")]
    public async Task An_older_app_skips_a_missing_partial_only_where_that_passes_no_guard(
        string config, string page, string expected)
    {
        Write("app/config.yml", config);
        Page("index", page);

        Assert.That(await GetAsync(), Does.StartWith(expected));
        Assert.That(Log, Does.Contain("can't find partial 'gone'"));
    }
}
