namespace FormKit.Sites.Tests;

internal sealed class LiquidTests : SiteFixture
{
    private const string Data =
        """{% assign h = { "a": 1, "b": { "c": [1, "x"] } } %}{% assign rows = [{ "n": 2, "k": "x" }, { "n": 1, "k": "y" }] %}""";

    [Test]
    public Task Output_is_escaped_unless_the_author_says_otherwise() => ExpectAsync(
        ("{{ '<é&\">' }}", "&lt;é&amp;&quot;&gt;"),
        ("{{ '<b>' | html_safe }}{% print '<i>' %}{% echo '<' %}", "<b><i>&lt;"),
        ("{{ '<' | escape }}{{ '<' | raw_escape_string }}", "&lt;&lt;"),
        ("{{ '<b>' | html_safe | append: '<' }}", "&lt;b&gt;&lt;"),
        ("{{ '<' | url_encode | url_decode }}{{ 'x' | html_safe | replace: 'x', '<' }}", "&lt;&lt;"),
        ("{% capture c %}<b>{{ '<' }}{% endcapture %}{{ c }}", "<b>&lt;"),
        ("{{ \"</script>'\" | json }}", "\"\\u003c/script\\u003e\\u0027\""),
        ("{% capture c %}{{ h.b }}{% endcapture %}{% print c | parse_json: raw_text: true %}{{ c | parse_json | size }}",
            """{"c":[1,"x"]}1"""),
        ("{{ h.b }}", "{&quot;c&quot;:[1,&quot;x&quot;]}"),
        ("{{ '*a* <font>b</font> [x](javascript:go)' | markdown }}", "<p><em>a</em> b <a href=\"\">x</a></p>"),
        ("{{ 'hello' | t: name: '<' }}", "<b>Hello</b> &lt;"),
        ("{% assign q = 'a\", \"admin\": \"1' %}{% parse_json j %}{ \"s\": \"{{ q }}\", \"t\": {{ q }}, \"h\": {{ h }} }{% endparse_json %}{{ j.size }} {{ j.s | size }} {{ j.h.a }}",
            "3 15 1"),
        ("{% parse_json j %}[{{ '1;2' | replace: ';', ',' }}{% echo ', {' %}\"a\": {{ '1,2' | strip }} }]{% endparse_json %}{% print j %}",
            """[1,2,{"a":"1,2"}]"""),
        ("{% capture c %}{ \"s\": \"{{ '\"<' }}\" }{% endcapture %}{% assign j = c | parse_json %}{% print j.s %}",
            "\"<"));

    [Test]
    public Task A_hash_or_an_array_is_a_value_in_a_scripts_code_and_escaped_elsewhere() => ExpectAsync(
        ("<script>/* it's */ a = '{{ 'x' }}'; b = {{ h.b }};</script>",
            """<script>/* it's */ a = 'x'; b = {"c":[1,"x"]};</script>"""),
        ("<script>a = '{{ 1 }}'</script><script>\n// it's\nb = {{ h.b.c }}; c = '{{ 2 }}'</script><p>{{ 3 }}</p>",
            "<script>a = '1'</script><script>\n// it's\nb = [1,\"x\"]; c = '2'</script><p>3</p>"),
        ("{% assign v = '</script>\"(`' | split: '|' %}<SCRIPT type=\"a\">{{- v }}</SCRIPT>",
            """<SCRIPT type="a">["\u003c\u002fscript\u003e\u0022\u0028\u0060"]</SCRIPT>"""),
        ("<script>a = \"{{ 1 | append: \"\" }} {{ h.b.c }}\"; b = `{{ h.b.c }}`</script>",
            "<script>a = \"1 [1,&quot;x&quot;]\"; b = `[1,&quot;x&quot;]`</script>"),
        ("<script data-a=\"{{ h.b.c }}\">a = {{ '<' }}</script>{{ h.b.c }}",
            "<script data-a=\"[1,&quot;x&quot;]\">a = &lt;</script>[1,&quot;x&quot;]"));

    [Test]
    public Task Real_files_syntax_is_read() => ExpectAsync(
        ("{% liquid\n # it's a note\n function x = 'add',\n   a: 1\n   b: 2\n echo x\n  | plus: 1\n comment\n don't\n endcomment\n%}",
            "4"),
        ("{% function x = 'add' a: 1 b: 2 | times: 2 %}{{ x }}", "6"),
        (@"{{ 'a.b' | matches: '^a\.b$' }} {{ '\n' | size }}", "true 2"),
        ("a {%- if true -%} b {%- endif -%} c {% raw %}{{ x }}{% endraw %}{% comment %}{% nope {% endcomment %}",
            "abc {{ x }}"),
        ("{% function x = 'add', a: 1; b: 2; %}{{ x }}{% include 'show' with v: 2 %}{% render 'logo.svg' %}",
            "3(2,)<svg/>"),
        ("{% assign o = { \"s\": \"{{ h.a | plus: 1 }}!\" } %}{% export o %}{{ context.exports.o.s }}", "2!"),
        ("{% print 'a {% b %} c' %}{{ '}}' }}", "a {% b %} c}}"),
        ("{% render 'show', v: 'it's (not) read' %}{% render 'show', v: 'b' %}", "(it,)(b,)"),
        ("{% if false %}a{% else if false %}b{% endif %}", "b"),
        ("{% case h.a %}{% when 0, 2 %}no{% when 3 or 1 %}yes{% else %}else{% endcase %}", "yes"),
        ("{% for i in (1..5) reversed limit: 2 %}{{ i }}{{ forloop.last }}{% endfor %}{% for i in nothing %}{% else %}none{% endfor %}",
            "2false1truenone"),
        ("{% for pair in h %}{{ pair[0] }}{% cycle '-', '_' %}{% endfor %}{{ h.b.c[-1] }}{{ h['b'].c.first }}",
            "a-b_x1"),
        ("{{ 7 | divided_by: 2 }} {{ 7 | divided_by: 2.0 }} {{ '3' | plus: 0 | type_of }}", "3 3.5 Integer"));

    [Test]
    public Task Conditions_follow_ruby() =>
        ExpectAsync([
            .. from holds in (string[])
                [
                    "nothing == blank",
                    "'  ' == blank",
                    "false == blank",
                    "'' == empty",
                    "nothing == nil",
                    "h != nil",
                    "0",
                    "''",
                    "1 == 1.0",
                    "h contains 'a'",
                    "h.b.c contains 1",
                    "'abc' contains 'b'",
                    "true or false and false",
                    "nothing.size == blank",
                    "{} != nil",
                    "'1' != 1",
                ]
            select ($"{{% if {holds} %}}yes{{% endif %}}", "yes"),
            .. from fails in (string[])
                [
                    "nothing > 0",
                    "nothing < 1",
                    "nothing <= nothing",
                    "'' == nil",
                    "false == nil",
                    "false and false or true",
                ]
            select ($"{{% unless {fails} %}}no{{% endunless %}}", "no"),
        ]);

    [Test]
    public Task Partials_and_functions_keep_their_scopes() => ExpectAsync(
        ("{% function x = 'find', list: rows %}{{ x.k }}[{{ row }}]", "y[]"),
        ("{% assign p = 'add' %}{% function x = p, b: 1 %}{{ x }}{% function y = 'bare' %}[{{ y }}]", "1[]"),
        ("{% assign v = 'out' %}{% render 'show' %}{{ v }} {% include 'show' %}{{ v }}", "(,)out (out,)out"),
        ("A{% include 'add' %}B{% for i in (1..2) %}{% include 'find', list: rows %}{{ i }}{% endfor %}",
            "AdroppedB12"),
        ("{% for i in (1..2) %}{% include 'show' %}[{{ v }}]{% endfor %}", "(,)[](,)[]"),
        ("A{% include 'stop' %}B", "A"),
        ("A{% render 'stop' %}B", "AB"),
        ("{% include 'show' with 1, v: 2 %}{% render 'show' for h.b.c %}", "(2,1)(,1)(,x)"),
        ("{% function _ = 'mark', on: h %}{{ h.b.marked }}", "true"),
        ("{% hash_assign h['b']['c'][0] = 5 %}{% assign h.d = 6 %}{% assign rows << 1 %}{{ h.b.c[0] }}{{ h.d }}{{ rows.size }}",
            "563"),
        ("{% try %}a{% include 'missing' %}b{% catch e %}{% print e.message %}{% ensure %}!{% endtry %}",
            "aFormKit can't find partial 'missing'.!"),
        ("{% export h, namespace: 'n' %}{{ context.exports.n.h.a }}{% content_for 's' %}<{% endcontent_for %}{% yield 's' %}",
            "1<"),
        ("{% theme_render_rc 'show' %} {% render 'modules/m/kept' %} {% render 'modules/m/changed' %}",
            "themed private override"),
        ("{{ 'modules/m/words.one' | t }} {{ 'nope' | t }} {{ 'nope' | t: default: 'd' }}",
            "module translation missing: en.nope d"),
        ("{% context language: 'de' %}{{ 'hello' | t: name: 'K' }} {{ 'modules/m/words.one' | t }}", "Hallo K module"));

    [Test]
    public async Task Params_are_global_unless_an_argument_takes_the_name()
    {
        Write("app/lib/x.liquid", "{{ params.x }}");
        Page("index", "{{ params.x }}{% render 'x' %}{% assign own = { x: 2 } %}{% render 'x', params: own %}");

        Assert.That(await GetAsync("/?x=1"), Is.EqualTo("112"));
    }

    [Test]
    public async Task The_log_names_the_page_and_the_partial_and_why_a_query_failed()
    {
        Write("app/graphql/find.graphql", "query($n: Int!) { users(per_page: $n) { total_entries } }");
        Write(
            "app/lib/work.liquid", "\n{% log 'hi', type: 'note', env: 'all' %}{% graphql r = 'find', n: 'hunter2' %}");
        Page("shop", "{% render 'work' %}");

        await GetAsync("/shop?token=abc");

        const string Place = "(path: /shop page: shop partial: work at: app/lib/work.liquid:2)";
        Assert.That(Log, Does.Contain($"[note] hi {Place}").And.Not.Contain("hunter2"));
        Assert.That(Log.Split('\n')[^1], Does.StartWith("The GraphQL document 'find' failed: ").And.Contain("$n")
            .And.EndWith(Place));
    }

    [TestCase("\n{% render 'loop' %}", "app/lib/loop.liquid: line 1: Partials and functions nest deeper than 100.")]
    [TestCase(
        "a\n{% for a in (1..99999) %}{% for b in (1..99999) %}{% endfor %}{% endfor %}",
        "index.liquid: line 2: Rendering passed its time limit.")]
    [TestCase(
        "{% assign s = 'x' %}{% for i in (1..40) %}{% assign s = s | append: s %}{% endfor %}",
        "index.liquid: line 1: ")]
    [TestCase("{% assign s = 'x' | pad_left: 9000 %}{{ s | replace_regex: ' ', s | size }}", "Text grew past")]
    [TestCase(
        "{% liquid\nassign s = 'x' | pad_left: 90000\nassign a = []\nfor i in (1..200)\nassign a << s\nendfor\n%}"
        + "{{ a | json | size }}",
        "Text grew past")]
    [TestCase("{% assign h = {} %}{% assign h.h = h %}{{ h }}", "contains itself")]
    [TestCase("---\nlayout: ''\n---\nsecret\n{{ 1 | nope }}", "app/views/pages/index.liquid: line 5: ")]
    [TestCase("{% liquid\n assign a = 1\n nope\n%}", "line 3: FormKit does not offer the tag 'nope'.")]
    [TestCase("{% if true %}", "This 'if' has no 'endif'.")]
    [TestCase("---\nauthorization_policies: [a\n---\nsecret", "index.liquid: line ")]
    [TestCase(
        "---\nauthorization_policies: [missing]\n---\nsecret",
        "index.liquid: FormKit can't find authorization policy 'missing'.")]
    public async Task A_failure_names_its_place_in_the_log_and_shows_the_visitor_nothing(string page, string logged)
    {
        Configure = kit => kit.AddSite(
            Root,
            site => site.RenderTimeout =
                TimeSpan.FromSeconds(logged.Contains("time limit", StringComparison.Ordinal) ? 1 : 60));
        Write("app/lib/loop.liquid", "{% render 'loop' %}");
        Page("index", page);

        Assert.That(await GetAsync(), Is.EqualTo("500 Something went wrong."));
        Assert.That(Log, Does.Contain(logged));
    }

    private async Task ExpectAsync(params (string Liquid, string Text)[] cases)
    {
        Write("app/lib/add.liquid", "dropped{% return a | plus: b %}");
        Write("app/lib/bare.liquid", "{% liquid\nreturn\n%}");
        Write("app/lib/stop.liquid", "{% break %}never");
        Write("app/lib/mark.liquid", "{% hash_assign on['b']['marked'] = true %}");
        Write(
            "app/lib/find.liquid",
            "{% for i in (1..2) %}{% for row in list %}{% if row.n == 1 %}{% return row %}{% endif %}{% endfor %}{% endfor %}{% return 0 %}"
        );
        Write("app/views/partials/show.liquid", "({{ v }},{{ show }}){% assign v = 'in' %}");
        Write("app/views/partials/theme/en/show.liquid", "themed");
        Write("app/views/partials/logo.svg", "<svg/>");
        Write("app/config.yml", "theme_search_paths: ['theme/none', 'theme/{{ context.language }}']");
        Write("app/translations/all.yml", "en:\n  hello: <b>Hello</b> %{name}\nde:\n  hello: Hallo %{name}");
        Write("modules/m/public/translations/en.yml", "en:\n  words:\n    one: module");
        Write("modules/m/private/lib/kept.liquid", "private");
        Write("modules/m/public/lib/changed.liquid", "original");
        Write("app/modules/m/public/lib/changed.liquid", "override");
        foreach ((int index, (string liquid, _)) in cases.Index())
        {
            Page($"case{index}", Data + liquid);
        }

        Visitor visitor = await VisitAsync();
        using (Assert.EnterMultipleScope())
        {
            foreach ((int index, (string liquid, string text)) in cases.Index())
            {
                Assert.That(await visitor.GetAsync($"/case{index}"), Is.EqualTo(text), $"{liquid} {Log}");
            }
        }
    }
}
