using System.Text.Json;
using FormKit.GraphQL;
using FormKit.Projects;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Sites.Tests;

/// <summary>In documents and results, <c>'</c> stands for <c>"</c>.</summary>
[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
internal sealed class SiteFieldTests(StoreKind kind) : SiteFixture(kind)
{
    private const string Mismatched = """
        query($email: String, $size: String!) {
          users(per_page: $size, filter: { email: { value_in: $email } }) { total_entries per_page }
        }
        """;

    [Test]
    public async Task A_feed_lists_its_activities_newest_first_and_counts_those_not_yet_read()
    {
        await VisitAsync();
        string rowed = await PublishAsync("rowed", "ids: [1, 2, 2]");
        await PublishAsync("sailed", "ids: 1");
        await PublishAsync("swam", "ids: 1, at: '2001-01-01'");

        Assert.That(await FeedAsync("feed_id: 1, reset_last_read: false"), Is.EqualTo("3 of 3: sailed rowed swam"));
        Assert.That(await FeedAsync("feed_id: 1, per_page: 2, page: 2"), Is.EqualTo("3 of 3: swam"));
        await PublishAsync("dived", "ids: 1");
        await RunAsync($"mutation {{ activity_publish(uuid: '{rowed}', feed_type: 'crew', ids: 2) }}");
        Assert.That(await FeedAsync("feed_id: 1"), Is.EqualTo("1 of 4: dived sailed rowed swam"));
        Assert.That(await FeedAsync("feed_name: '2'"), Is.EqualTo("1 of 1: rowed"));
        await RunAsync($"mutation {{ activity_unpublish(uuid: '{rowed}') }}");
        Assert.That(await FeedAsync("feed_id: 2"), Is.EqualTo("0 of 0: "));
        Assert.That(await JsonAsync("{ feeds { name ids } }"), Is.EqualTo("[{'name':'crew','ids':['1','2']}]"));
        Assert.That(await JsonAsync("mutation { activity_publish(uuid: 'x', feed_type: 'a', ids: 1) }"),
            Does.Contain("no activity"));
    }

    [Test]
    public async Task An_activitys_payload_has_its_id()
    {
        await VisitAsync();

        JsonElement made = await RunAsync("mutation { activity_create(payload: { type: 'moored' }) { id payload } }");

        Assert.That(
            made.GetProperty("payload").GetProperty("id").GetString(), Is.EqualTo(made.GetProperty("id").GetString()));
    }

    [Test]
    public async Task Profiles_are_saved_with_their_user_or_not_at_all_and_can_be_searched()
    {
        Write("app/user_profile_types/skipper.yml", "properties: [{ name: miles, type: integer }, { name: port }]");
        await VisitAsync();
        string Save(string call, string property) => $$"""
            mutation { {{call}}, profiles: { name: 'skipper', values: { properties: { {{property}} } } } }) { id } }
            """;

        string id = (await RunAsync(
            Save("user_create(user: { email: 'a@x.example', password: 'p'", "name: 'port', value: 'Hull'")))
            .GetProperty("id").GetString()!;
        await RunAsync(Save($"user_update(id: {id}, user: {{ slug: 'a'", "name: 'miles', value_int: 7"));
        string refusal =
            await JsonAsync(Save("user_create(user: { email: 'b@x.example'", "name: 'miles', value: 'far'"));
        await RunAsync("mutation { user_create(user: { email: 'b@x.example' }) { id } }");

        Assert.That(refusal, Does.Contain("whole number"));
        Assert.That(
            await JsonAsync("""
                { users(per_page: 9, filter: { profiles: { properties: { name: 'miles', value_int: 7 } } }) { results {
                  profiles { profile_type } profile(profile_type: 'skipper') { properties } none: profile(profile_type: 'x') { id }
                } } }
                """),
            Is.EqualTo(
                "{'results':[{'profiles':[{'profile_type':'skipper'}],'profile':{'properties':{'miles':7,'port':'Hull'}},'none':null}]}"));
        await RunAsync($"mutation {{ user_profile_delete(user_id: {id}, profile_type: 'skipper') {{ id }} }}");
        Assert.That(await JsonAsync($"{{ user(id: {id}) {{ profiles {{ id }} }} }}"), Is.EqualTo("{'profiles':[]}"));
    }

    [Test]
    public async Task A_page_shows_the_QR_code_as_a_picture_and_other_text_escaped()
    {
        Page("index", """
            {% graphql g %}mutation { user_create(user: { email: "a@x.example", first_name: "<svg>" }) {
              first_name otp { secret_as_svg_qr_code(label: "<b>", issuer: "Quay") }
            } }{% endgraphql %}{{ g.user_create.first_name }}{{ g.user_create.otp.secret_as_svg_qr_code }}
            """);

        Assert.That(await GetAsync(), Does.StartWith("&lt;svg&gt;<svg ").And.Not.Contain("<b>"));
    }

    [Test]
    public async Task A_web_token_signs_its_user_in()
    {
        Page("index", """
            {% graphql g, token: context.params.token %}
              mutation($token: String!) { jwt_decode_and_set_session(jwt_token: $token) { id } }
            {% endgraphql %}{{ context.current_user.email }}{{ g.errors[0].message }}
            """);
        await VisitAsync();
        string token = (await RunAsync("mutation { user_create(user: { email: 'a@x.example' }) { jwt_token } }"))
            .GetProperty("jwt_token").GetString()!;

        Assert.That(await GetAsync($"/?token={token}"), Is.EqualTo("a@x.example"));
        Assert.That(await GetAsync($"/?token={token[..^4]}AAAA"), Does.StartWith("The token is wrong"));
        Assert.That(await GetAsync("/?token=a.b.c"), Does.StartWith("The token is wrong"));
        Assert.That(await GetAsync("/?token=abc"), Does.StartWith("The token is wrong"));
    }

    [Test]
    public async Task Sent_mail_is_listed()
    {
        await VisitAsync();
        await RunAsync("""
            mutation { email_send(email: { from: 'a@x.example', to: 'b@x.example', subject: 'Tide', content: 'High' }) {
              is_scheduled_to_send } }
            """);
        await DrainAsync();

        JsonElement mail = (await RunAsync("{ admin_sent_notifications { results { created_at content options } } }"))
            .GetProperty("results")[0];

        Assert.That(mail.GetProperty("content").GetString(), Is.EqualTo("High"));
        Assert.That(mail.GetProperty("options").GetProperty("to")[0].GetString(), Is.EqualTo("b@x.example"));
    }

    [TestCase("", "Warning", "{'total_entries':1,'per_page':3}")]
    [TestCase("ignore", "", "{'total_entries':1,'per_page':3}")]
    [TestCase("error", "Error", "used in position")]
    public async Task The_config_says_what_a_variable_of_another_type_means(string mode, string severity, string result)
    {
        Write("app/config.yml", $"graphql_argument_type_mismatch_mode: {mode}");
        Write("app/graphqls/q.graphql", Mismatched);
        await VisitAsync();
        await RunAsync("mutation { a: user_create(user: { email: 'a@x.example' }) { id } user_create(user: { email: 'b@x.example' }) { id } }");

        IReadOnlyList<ProjectProblem> problems = await SiteCheck.RunAsync(ProjectFolder.Read(Root));

        Assert.That(string.Concat(problems.Select(problem => problem.Severity).Distinct()), Is.EqualTo(severity));
        Assert.That(await JsonAsync(Mismatched, "{'email':'a@x.example','size':'3'}"), Does.Contain(result));
        Assert.That(Log.Contains("is converted", StringComparison.Ordinal), Is.EqualTo(severity == "Warning"));
    }

    [Test]
    public async Task A_value_that_cannot_be_converted_is_refused()
    {
        await VisitAsync();

        Assert.That(await JsonAsync(Mismatched, "{'size':'many'}"), Does.Contain("'per_page' cannot be read as Int"));
        Assert.That(await JsonAsync("query($n: Int) { users(per_page: $n) { per_page } }"),
            Is.EqualTo("'per_page' needs a value."));
    }

    private Task<GraphQLReply> ReplyAsync(string document, string variables = "{}") =>
        Services.GetRequiredService<GraphQLRunner>().RunAsync(
            new GraphQLCall { Query = document.Replace('\'', '"'), Variables = JsonElement.Parse(variables.Replace('\'', '"')) });

    private static JsonElement FirstOf(GraphQLReply reply) =>
        reply.ToJsonElement().GetProperty("data").EnumerateObject().First().Value;

    private async Task<JsonElement> RunAsync(string document)
    {
        GraphQLReply reply = await ReplyAsync(document);
        Assert.That(reply.Errors, Is.Empty);
        return FirstOf(reply);
    }

    /// <summary>The first root field, or else the first error.</summary>
    private async Task<string> JsonAsync(string document, string variables = "{}") =>
        await ReplyAsync(document, variables) is var reply && reply.Succeeded
            ? FirstOf(reply).GetRawText().Replace('"', '\'')
            : reply.Errors[0];

    private async Task<string> PublishAsync(string type, string arguments)
    {
        string uuid = (await RunAsync($"mutation {{ activity_create(payload: {{ type: '{type}' }}) {{ uuid }} }}"))
            .GetProperty("uuid").GetString()!;
        await RunAsync($"mutation {{ activity_publish(uuid: '{uuid}', feed_type: 'crew', {arguments}) }}");
        return uuid;
    }

    private async Task<string> FeedAsync(string arguments)
    {
        JsonElement feed =
            await RunAsync($"{{ streams(feed_type: 'crew', {arguments}) {{ unread_count total_entries results {{ payload }} }} }}");
        IEnumerable<JsonElement> types =
            feed.GetProperty("results").EnumerateArray().Select(one => one.GetProperty("payload").GetProperty("type"));
        return $"{feed.GetProperty("unread_count")} of {feed.GetProperty("total_entries")}: {string.Join(' ', types)}";
    }
}
