using FormKit.Projects;
using FormKit.Sites.Graph;

namespace FormKit.Sites.Tests;

internal sealed class GraphTests : SiteFixture
{
    private SiteGraph Graph => SiteGraph.Read(ProjectFolder.Read(Root));

    [Test]
    public async Task It_is_written_as_JSON_and_as_Mermaid()
    {
        Page("index", "é\r\n{% render 'gone' %}{% assign next = 'parts/b' %}");
        Write("app/views/layouts/application.liquid", "");
        Write("app/lib/parts/b.liquid", "");
        Write("app/lib/it's #1.liquid", "");
        Write("modules/m/public/lib/idle.liquid", "");

        string json = Graph.ToJson().Replace(new Uri(Root).AbsoluteUri, "file:///app", StringComparison.Ordinal);
        await Snapshot.MatchAsync($"{json}\n{Graph.ToMermaid()}");
    }

    [Test]
    public void A_custom_element_leads_to_the_script_that_defines_it_or_has_its_name()
    {
        Page("index", "<star-rating></star-rating><tab-list/>");
        Write("app/assets/star-rating.js", "");
        Write("app/assets/tabs.js", "customElements.define('tab-list', class extends HTMLElement {});");
        Write("app/assets/idle-part.js", "");

        Assert.That(
            Graph.Nodes.SelectMany(node => node.Outgoing).Select(edge => edge.Target.Path),
            Is.EqualTo(new[] { "app/assets/star-rating.js", "app/assets/tabs.js" }));
    }

    [Test]
    public void Every_edge_has_the_range_of_its_name_in_the_file_as_written()
    {
        Page("index", """
            ---
            layout: main
            authorization_policies: [member]
            ---
            {% include_form 'book' %}{% function x = 'modules/m/f' %}{% background job = 'later' %}
            {% graphql a %}{ records(per_page: 1, filter: { table: { value: "book" } }) { total_entries } }
            {% endgraphql %}
            """);
        Write("app/views/layouts/main.liquid", "{{ 'css/a.css' | asset_url }}");
        Write("app/assets/css/a.css", "a { background: url(../b.png) }");
        Write("app/assets/b.png", "");
        Write("app/authorization_policies/member.liquid", "");
        Write("app/forms/book.liquid", "---\nresource: book\n---\n");
        Write("app/schema/book.yml", "name: book");
        Write("app/lib/later.liquid", "{% liquid\n  graphql r = 'send'\n%}");
        Write(
            "app/graphql/send.graphql",
            """mutation { email_send(template: { name: "hi" }) { is_scheduled_to_send } }""");
        Write("app/emails/hi.liquid", "");
        Write("modules/m/template-values.json", """{ "long": "a value that is far longer\nthan its tag" }""");
        Write("modules/m/public/lib/f.liquid", "");
        Write("app/modules/m/public/lib/f.liquid", "<%= long =%>{% render 'later' %}");

        SiteGraph graph = Graph;

        Assert.That(
            graph.Edges.Select(edge =>
                $"{edge.Kind} {File.ReadAllText(Path.Combine(Root, edge.Source.Path))[edge.Range!.Value]} "
                + $"{edge.Target.Path}"),
            Is.EquivalentTo(
            [
                "layout main app/views/layouts/main.liquid",
                "authorization_policies member app/authorization_policies/member.liquid",
                "include_form book app/forms/book.liquid",
                "function modules/m/f app/modules/m/public/lib/f.liquid",
                "background later app/lib/later.liquid",
                "table book app/schema/book.yml",
                "asset_url css/a.css app/assets/css/a.css",
                "mention ../b.png app/assets/b.png",
                "resource book app/schema/book.yml",
                "graphql send app/graphql/send.graphql",
                "mention hi app/emails/hi.liquid",
                "render later app/lib/later.liquid",
            ]));
        Assert.That(
            graph.Nodes.Single(node => node.Name == "later").References.Select(edge => edge.Line), Is.EqualTo([1, 5]));
        Assert.That(graph.Unused.Concat(graph.Missing), Is.Empty);
    }

    [Test]
    public void A_file_is_unused_unless_an_entry_point_leads_to_it()
    {
        Page("index", "{% comment %}{% render 'a' %}{% endcomment %}{% theme_render_rc 'card' %}{% nonsense %}");
        Write("app/config.yml", "theme_search_paths: ['theme/{{ context.params.theme }}']");
        Write("app/lib/theme/dark/card.liquid", "");
        Write("app/lib/a.liquid", "{% render 'b' %}");
        Write("app/lib/b.liquid", "{% render 'a' %}");
        Write("app/lib/hooks/hook_start.liquid", "{% render 'c' %}");
        Write("app/lib/c.liquid", "");
        Write("app/lib/consumers/signed_up/greet.liquid", "");
        Write("app/lib/channels/chat/receive.liquid", "");

        Assert.That(Graph.Unused.Select(node => node.Name), Is.EqualTo(["a", "b"]));
        Assert.That(Graph.Missing, Is.Empty);
        Assert.That(Graph.Unreadable, Is.EqualTo(["app/views/pages/index.liquid"]));
    }
}
