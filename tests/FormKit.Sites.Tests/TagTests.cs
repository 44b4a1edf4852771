using System.Text.RegularExpressions;
using FormKit.AspNetCore;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Sites.Tests;

internal sealed class TagTests : SiteFixture
{
    private static readonly (string Liquid, string Text)[] Cases =
    [
        ("{% assign a = {} %}{% hash_assign a['k'] = '<' %}{% echo a.k %}{% print a.k %}", "&lt;<"),
        ("{% capture c %}1{% endcapture %}{% parse_json j %}[{{ c }}]{% endparse_json %}{% export j %}{{ context.exports.j }}", "[1]"),
        ("{% for i in (1..5) %}{% if i == 2 %}{% continue %}{% endif %}{% unless i < 4 %}{% break %}{% endunless %}{{ i }}{% endfor %}", "13"),
        ("{% for i in [1, 1, 2, 1] %}{% ifchanged %}{{ i }}{% endifchanged %}{% cycle 'a', 'b' %}{% endfor %}",
            "1ab2a1b"),
        ("{% case 2 %}{% when 2 %}{% increment n %}{% increment n %}{% decrement m %}{% endcase %}", "01-1"),
        ("{% capture t %}{% tablerow i in (1..2) %}{{ i }}{% endtablerow %}{% endcapture %}{{ t | regex_matches: '<td' | size }}", "2"),
        ("{% try %}{% rollback %}{% catch %}a{% endtry %}{% try_rc %}b{% ensure %}c{% endtry_rc %}", "abc"),
        ("{% transaction %}a{% rollback %}b{% endtransaction %}c", "ac"),
        ("{% function a = 'one' %}{% function_rc b = 'two' %}{{ a }}{{ b }}", "12"),
        ("a{% return 1 %}b", "a"),
        ("a{% return_rc 1 %}b", "a"),
        ("{% include 'word' %}{% render 'word' %}{% theme_render_rc 'word' %}", "www"),
        ("{% include 'prose' %}", "<p><em>w</em></p>"),
        ("{% include_form 'plain' %}{% render_form 'plain' %}", "ff"),
        ("{% capture f %}{% form url: '/x' %}{% endform %}{% endcapture %}{% print f | slice: 0, 32 %}",
            "<form method=\"post\" action=\"/x\">"),
        ("{% graphql a = 'count' %}{% query_graph 'count', result_name: 'b' %}{% execute_query 'count' %}{{ a.users.total_entries }}{{ b.users.size }}{{ g.size }}", "011"),
        ("{% background id = 'word' %}{% log id %}{% if id %}queued{% endif %}", "queued"),
        ("{% content_for 'a' %}1{% endcontent_for %}{% yield 'a', default: 'x' %}{% yield 'b', default: '<' %}",
            "1&lt;"),
        ("{% for i in (1..2) %}{% cache 'k' %}{{ i }}{% endcache %}{% endfor %}", "11"),
        ("{% context language: 'de' %}{{ context.language }}{% context_rc language: 'fr' %}{{ context.language }}",
            "defr"),
        ("{{ context.csrf_request_valid }} {{ context.globals.time_zones.us_zones.first.formatted_name }}",
            "true (GMT-10:00) Hawaii"),
        ("{% session s = 1 %}{{ context.session.s }}", "1"),
        ("{% response_status 418 %}tea", "418 tea"),
        ("{% response_status 201 %}{% response_headers '{\"Location\": \"/new\"}' %}", "201 /new"),
        ("{% redirect_to '/there', status: 303 %}", "303 /there"),
        ("{% graphql u = 'join', email: 'a@b.test' %}{% sign_in user_id: u.user_create.id %}{{ context.current_user.email }}", "a@b.test"),
        ("{% graphql u = 'join', email: 'c@b.test' %}{% sign_in_rc user_id: u.user_create.id %}{{ context.current_user.email }}", "c@b.test"),
        ("{% capture c %}{% spam_protection 'hcaptcha' %}{% endcapture %}{{ c | regex_matches: 'challenge=.([^ ]*). ' | join }}", "/_formkit/challenge"),
    ];

    [Test]
    public void Every_tag_has_a_case() => Assert.That(
        TemplateParser.TagNames.Except(
            Cases.SelectMany(one => Regex.Matches(one.Liquid, @"\{% (\w+)")).Select(match => match.Groups[1].Value)),
        Is.Empty);

    [Test]
    public async Task Tags_have_platformOS_meaning()
    {
        Write("app/lib/one.liquid", "{% return 1 %}");
        Write("app/lib/two.liquid", "{% return_rc 2 %}");
        Write("app/lib/word.liquid", "w");
        Write("app/lib/prose.liquid", "---\nconverter: markdown\n---\n*w*");
        Write("app/forms/plain.liquid", "---\nresource: Session\n---\nf");
        Write("app/graphql/count.graphql", "{ users(per_page: 1) { total_entries } }");
        Write("app/graphql/join.graphql", "mutation($email: String!) { user_create(user: { email: $email }) { id } }");
        foreach ((int index, (string liquid, _)) in Cases.Index())
        {
            Page($"case{index}", liquid);
        }

        Visitor visitor = await VisitAsync();
        using (Assert.EnterMultipleScope())
        {
            foreach ((int index, (string liquid, string text)) in Cases.Index())
            {
                Assert.That(await visitor.GetAsync($"/case{index}"), Is.EqualTo(text), $"{liquid} {Log}");
            }
        }
    }

    [Test]
    public async Task A_markdown_page_has_tables_and_anchors_and_keeps_its_html_whole()
    {
        Page("index", "---\nconverter: markdown\nconverter: markdown\n---\n## A b\n\n<div>\n\n    <p>*x*</p>\n</div>\n\n|a|\n|-|\n|[1](javascript:x)|");

        Assert.That(
            await GetAsync(),
            Does.StartWith("<h2 id=\"a-b\">A b</h2>\n<div>\n\n    <p>*x*</p>\n</div>\n<table>")
                .And.Contain("<td><a href=\"\">1</a></td>"));
    }

    [Test]
    public async Task The_config_names_the_default_layout_and_drops_a_trailing_slash()
    {
        Write("app/config.yml", "default_layout: wide\nredirect_trailing_slash: true");
        Write("app/views/layouts/wide.liquid",
            "---\nmetadata: { n: 1 }\n---\n{{ context.layout.metadata.n }}{{ content_for_layout }}");
        Page("a", "a");

        Assert.That(await GetAsync("/a"), Is.EqualTo("1a"));
        Assert.That(await GetAsync("/a/?x=1"), Is.EqualTo("301 /a?x=1"));
    }

    [Test]
    public async Task The_config_can_have_a_policy_say_where_to_return()
    {
        Write("app/config.yml", "do_not_add_return_to_to_authorization_policies: false");
        Write("app/authorization_policies/member.liquid", "---\nredirect_to: /in\n---\nfalse");
        Page("a", "---\nauthorization_policies: [member]\n---\n");

        Assert.That(await GetAsync("/a?x=1"), Is.EqualTo("302 /in?return_to=%2Fa%3Fx%3D1"));
    }

    [Test]
    public async Task A_modules_hooks_are_listed_before_the_apps()
    {
        Write("app/lib/hook_a.liquid", "");
        Write("modules/m/public/lib/hook_a.liquid", "");
        Page(
            "index",
            "{% graphql g %}{ admin_liquid_partials { results { path } } }{% endgraphql %}"
                + "{{ g.admin_liquid_partials.results | map: 'path' | join }}");

        Assert.That(await GetAsync(), Is.EqualTo("modules/m/hook_a hook_a"));
    }

    [Test]
    public async Task A_protected_form_and_the_hcaptcha_filter_need_a_proof_which_passes_for_one_request()
    {
        Configure = kit => kit.Services.AddSingleton<HumanCheck, Tickets>();
        Write("app/schema/note.yml", "properties: [{ name: title }]");
        Write(
            "app/forms/note.liquid",
            "---\nresource: note\nredirect_to: /done\nspam_protection: { recaptcha_v3: { action: a } }\n---\n"
                + "{% form %}{{ form.errors.base | first }}{% endform %}");
        Page("index", "{% include_form 'note' %}");
        Page("ask", "---\nmethod: post\n---\n{{ params | hcaptcha }} {{ context.post_params | hcaptcha }}");
        Visitor visitor = await VisitAsync();

        Assert.That(await visitor.SubmitAsync("/"), Does.StartWith("422").And.Contain("that you are a person"));
        Assert.That(await visitor.SubmitAsync("/", ("altcha", "first")), Is.EqualTo("302 /done"));
        Assert.That(await visitor.PostAsync("/ask", ("altcha", "first")), Is.EqualTo("false false"));
        Assert.That(await visitor.PostAsync("/ask", ("altcha", "second")), Is.EqualTo("true true"));
    }

    private sealed class Tickets : HumanCheck
    {
        private readonly HashSet<string> _unused = ["first", "second"];

        public override HumanCheckWidget? Widget => null;

        public override Task<bool> VerifyAsync(HumanProof proof, CancellationToken cancellationToken) =>
            Task.FromResult(_unused.Remove(proof.Token));
    }
}
