namespace FormKit.Sites.Tests;

internal sealed class InstanceTests : SiteFixture
{
    [Test]
    public async Task The_instance_has_its_folders_name_its_settings_and_its_newest_files_time()
    {
        Write("app/config.yml", "slug_exact_match: true");
        Page("index", """
            {% graphql g %}{ instance { id } it: admin_current_instance { id name updated_at feature_flags } }{% endgraphql %}
            {% if g.instance.id and g.instance.id == g.it.id %}{{ g.it.name }}{% endif %} {% print g.it.feature_flags %} {{ g.it.updated_at }}
            """);
        Page("other", "");
        File.SetLastWriteTimeUtc(Path.Combine(Root, "app/views/pages/other.liquid"), Clock.GetUtcNow().UtcDateTime);

        Assert.That(
            await GetAsync(), Does.StartWith($$"""{{Path.GetFileName(Root)}} {"slug_exact_match":true} 2090-03-04"""));
    }
}
