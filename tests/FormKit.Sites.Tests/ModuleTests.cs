namespace FormKit.Sites.Tests;

internal sealed class ModuleTests : SiteFixture
{
    [Test]
    public async Task Template_values_reach_pages_and_assets_and_Liquid_sees_the_modules()
    {
        Write("modules/blog/pos-module.json", """{ "version": "1.2.0", "name": "Blog" }""");
        Write("app/modules/blog/template-values.json", """{ "root": "news/all", "colour": "#123" }""");
        Write("modules/blog/public/assets/a.js", "paint('<%= colour =%>', '<%= name %>')");
        Write(
            "modules/blog/public/views/pages/index.liquid",
            "---\nslug: <%= &root =%>\n---\n<%= name %> {{ context.modules.blog.version }}");
        Page("own", "<%= name =%>");

        Assert.That(await GetAsync("/news/all"), Is.EqualTo("Blog 1.2.0"));
        Assert.That(await GetAsync("/assets/modules/blog/a.js"), Is.EqualTo("paint('#123', '<%= name %>')"));
        Assert.That(await GetAsync("/own"), Is.EqualTo("<%= name =%>"));
    }
}
