using FormKit.Events;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Sites.Tests;

internal sealed class ServiceTests : SiteFixture
{
    [Test]
    public async Task Background_work_waits_sees_only_its_arguments_and_is_retried_as_asked()
    {
        Write(
            "app/lib/work.liquid",
            "{% capture line %}ran {{ a.b }}[{{ other }}]{% endcapture %}{% log line %}{% include 'missing' %}");
        Page("index", """
            {% assign other = 1 %}{% background id = 'work', a: { "b": 2 }, delay: 0.5, max_attempts: 2, priority: 'high' %}
            {% background n: 3 %}{% log n, type: 'inline' %}{% endbackground %}
            """);
        await GetAsync();

        await DrainAsync();
        Assert.That(Log, Does.Contain("[inline] 3").And.Not.Contain("ran"));
        for (int hour = 0; hour < 4; hour++)
        {
            Clock.Advance(TimeSpan.FromHours(1));
            await DrainAsync();
        }

        Assert.That(
            Log.Split('\n').Count(line => line.StartsWith("[] ran 2[] (", StringComparison.Ordinal)), Is.EqualTo(2));
        Assert.That(Log, Does.Contain("app/lib/work.liquid: line 1: "));
    }

    [Test]
    public async Task Migrations_run_once_each_in_order()
    {
        Write("app/migrations/2_later.liquid", "{% log 'two' %}");
        Write("modules/m/public/migrations/1_first.liquid", "{% log 'one' %}");
        await VisitAsync();

        await Services.GetServices<Microsoft.Extensions.Hosting.IHostedService>().OfType<Migrations>().Single()
            .StartAsync(default);
        await DrainAsync();

        Assert.That(
            Log.Split('\n').Where(line => line.StartsWith("[]", StringComparison.Ordinal))
                .Select(line => line.Split(" (")[0]),
            Is.EqualTo(new[] { "[] one", "[] two" }));
    }

    [Test]
    public async Task Pages_and_forms_are_listed()
    {
        Write("app/forms/a.liquid", "---\nname: signup\nfields: { email: { virtual: true } }\n---\n");
        Page("index", """
            {% graphql g %}{
              admin_pages { results { slug } } admin_forms(filter: { name: { value_in: ["signup"] } }) { results { fields } }
            }{% endgraphql %}{{ g.admin_pages.results[0].slug }} {% print g.admin_forms.results[0].fields %}
            """);

        Assert.That(await GetAsync(), Is.EqualTo("""/ {"email":{"virtual":true}}"""));
    }

    [Test]
    public async Task An_emails_quoted_name_keeps_its_comma_and_a_value_swallows_no_recipient()
    {
        Write("app/emails/hi.liquid", """
            ---
            from: '"Acme, Inc." <club@x.example>'
            to: '{{ data.name }} <a@x.example>, "Desk, front" <desk@x.example>'
            subject: Hi
            ---
            Hi
            """);
        Write(
            "app/graphql/send.graphql",
            """mutation($data: HashObject) { email_send(template: { name: "hi" }, data: $data) { errors { message } } }""");
        Page("index", "{% graphql g = 'send', data: context.params %}");

        await GetAsync("/?name=%22K");

        MimeKit.MimeMessage mail = (await MailAsync()).Single();
        Assert.That(
            mail.From.Concat(mail.To).Select(one => one.Name), Is.EqualTo(["Acme, Inc.", "\"K", "Desk, front"]));
    }

    [Test]
    public async Task An_email_is_rendered_in_its_layout_and_a_value_adds_no_header_or_recipient()
    {
        Write("app/views/layouts/mailer.liquid", "<div>{{ content_for_layout }}</div>");
        Write(
            "app/emails/hi.liquid",
            "---\nfrom: club@x.example\nto: '{{ data.to }}, desk@x.example'\ncc: '{{ data.cc }}'\nsubject: 'Hi {{ data.name }}'\nlayout: mailer\n---\n{{ data.name }}"
        );
        Write(
            "app/graphql/send.graphql",
            """mutation($data: HashObject) { email_send(template: { name: "hi" }, data: $data) { is_scheduled_to_send } }"""
        );
        Page(
            "index",
            "{% graphql g = 'send', data: context.params %}{{ g.email_send.is_scheduled_to_send }}{{ g.errors.size }}");

        Assert.That(await GetAsync("/?to=a@x.example,b@x.example"), Is.EqualTo("1"));
        Assert.That(
            await GetAsync("/?to=a@x.example&cc[]=c@x.example&cc[]=d@x.example&name=<K>%0D%0ABcc:e@x.example"),
            Is.EqualTo("true"));

        MimeKit.MimeMessage mail = (await MailAsync()).Single();
        Assert.That(
            $"{mail.To}|{mail.Cc}|{mail.Bcc}", Is.EqualTo("a@x.example, desk@x.example|c@x.example, d@x.example|"));
        Assert.That(mail.Subject, Is.EqualTo("Hi <K> Bcc:e@x.example"));
        Assert.That(mail.HtmlBody, Does.StartWith("<div>&lt;K&gt;"));
    }

    [Test]
    public async Task An_api_call_keeps_values_as_text_and_gives_the_reply()
    {
        await using LoopbackServer server = await LoopbackServer.StartAsync();
        server.ReplyWith(201, """{"ok":1}""");
        Configure = kit => kit.AddHttp(http => http.Allow(LoopbackServer.Host));
        Write("app/api_calls/crm.liquid", $$$"""
            ---
            to: '{{{server.Url}}}leads?q={{ data.q }}'
            request_type: PUT
            request_headers: '{ "X-Note": "{{ data.q }}" }'
            ---
            { "q": "{{ data.q }}" }
            """);
        Write(
            "app/graphql/send.graphql",
            """mutation($data: HashObject) { api_call_send(template: { name: "crm" }, data: $data) { response { status body } } }"""
        );
        Page(
            "index",
            "{% graphql g = 'send', data: context.params %}{% print g.api_call_send.response %}{{ g.errors.size }}");

        Assert.That(await GetAsync("/?q=a%22%26b"), Is.EqualTo("""{"status":201,"body":"{\"ok\":1}"}"""));
        Assert.That(await GetAsync("/?q=env:HOME"), Is.EqualTo("1"));

        LoopbackRequest request = server.Requests.Single();
        Assert.That(request.Json.GetProperty("q").GetString(), Is.EqualTo("a\"&b"));
        Assert.That($"{request.Method} {request.Url.PathAndQuery}", Is.EqualTo("PUT /leads?q=a%22%26b"));
    }

    [TestCase("code=1&to=a%20b", "{}", "application/x-www-form-urlencoded")]
    [TestCase("code=1", "{ \"content-type\": \"text/plain\" }", "text/plain")]
    [TestCase("{ \"a\": \"b=c\" }", "{}", "application/json")]
    public async Task An_api_call_without_a_content_type_gets_that_of_its_body(string body, string headers, string type)
    {
        await using LoopbackServer server = await LoopbackServer.StartAsync();
        Configure = kit => kit.AddHttp(http => http.Allow(LoopbackServer.Host));
        Write("app/api_calls/token.liquid",
            $"---\nto: {server.Url}\nrequest_type: POST\nheaders: {headers}\n---\n{body}");
        Page("index", """{% graphql g %}mutation { api_call_send(template: { name: "token" }) { errors { message } } }{% endgraphql %}""");

        await GetAsync();

        Assert.That(server.Requests.Single().Headers["Content-Type"], Does.StartWith(type));
    }

    [Test]
    public async Task An_imported_user_is_known_by_the_password_of_their_bcrypt_hash()
    {
        Page("index", """
            {% graphql g %}mutation {
              import_users(users: [{
                email: "a@example.com", slug: "a"
                encrypted_password: "$2a$04$1.wyX7z8vE.saQxDIzApW.dynI0QM/A3dChbza8oUfoprDVNdf3mq"
              }, {
                email: "b@example.com", slug: "b"
                encrypted_password: "$2a$31$1.wyX7z8vE.saQxDIzApW.dynI0QM/A3dChbza8oUfoprDVNdf3mq"
              }, { email: "c@example.com", slug: "c", password: "grüne Tür" }]) { ids }
            }{% endgraphql %}
            {%- graphql g %}{ users(per_page: 3) { results {
              authenticate { right: password(password: "grüne Tür") wrong: password(password: "grune Tur") }
            } } }{% endgraphql %}
            {%- for user in g.users.results %}{{ user.authenticate.right }},{{ user.authenticate.wrong }};{% endfor %}
            """);

        Assert.That(await GetAsync(), Is.EqualTo("true,false;false,false;true,false;"));
    }

    [Test]
    public async Task Constants_sessions_activities_and_partials_are_within_reach()
    {
        Write("app/lib/consumers/paid/mail.liquid", "---\nmetadata: { max_attempts: 3 }\n---\n");
        Page("set", """
            {% graphql g %}mutation {
              constant_set(name: "KEY", value: "k") { name }
              session_create_field(name: "cart", value: { n: 2 })
              activity_create(payload: { type: "paid", sum: 5 }) { uuid }
            }{% endgraphql %}{{ g.errors }}{{ context.constants.KEY }}
            """);
        Page("index", """
            {% graphql g, limit: null %}query($limit: Int = 5) {
              activities(per_page: $limit) { per_page results { payload } }
              admin_liquid_partials(filter: { path: { contains: "consumers/paid/" } }) { results { path metadata } }
            }{% endgraphql %}
            {{- context.session.cart.n }} {{ g.activities.per_page }} {{ g.activities.results[0].payload.sum }} {% print g.admin_liquid_partials.results %}
            """);
        Visitor visitor = await VisitAsync();

        Assert.That(await visitor.GetAsync("/set"), Is.EqualTo("k"));
        Assert.That(
            await visitor.GetAsync("/"),
            Is.EqualTo("""2 5 5 [{"path":"consumers/paid/mail","metadata":{"max_attempts":3}}]"""));
        Assert.That(
            (await Services.GetRequiredService<EventHistory>().ListAsync(new() { Type = "paid" })).Total,
            Is.EqualTo(1));
    }
}
