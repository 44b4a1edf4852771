using System.Net.Http.Headers;

namespace FormKit.AspNetCore.Tests;

internal sealed class GraphQLRouteTests
{
    private const string Key = $"X-API-KEY: {WebHost.Key}";
    private const string Older = "application/json";
    private const string Newer = "application/graphql-response+json";

    [TestCase("*/*", "{ __typename }", 200, Older)]
    [TestCase(Older, "{ nothing }", 200, Older)]
    [TestCase(Newer, "{ __typename }", 200, Newer)]
    [TestCase(Newer, "{", 400, Newer)]
    [TestCase(Newer, "{ nothing }", 400, Newer)]
    [TestCase(Newer, "query($n: Int!) { users(per_page: $n) { total_entries } }", 400, Newer)]
    [TestCase(Newer, "mutation { record_delete(id: 7) { id } }", 200, Newer)]
    [TestCase($"{Older};q=0.9, {Newer}", "{", 400, Newer)]
    [TestCase($"{Older}, {Newer};q=0.5", "{", 200, Older)]
    public async Task The_accepted_type_decides_the_status_of_a_document_that_does_not_run(
        string accept, string query, int status, string type)
    {
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddGraphQL());

        Reply reply =
            await host.SendAsync("POST graphql", WebHost.Json($"{{'query':'{query}'}}"), Key, $"Accept: {accept}");

        Assert.That((reply.Status, reply.Response.Content.Headers.ContentType?.MediaType), Is.EqualTo((status, type)));
    }

    [TestCase(null, 415)]
    [TestCase("application/x-www-form-urlencoded", 200)]
    [TestCase("text/plain; charset=utf-8", 200)]
    public async Task A_body_needs_some_type(string? type, int status)
    {
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddGraphQL());
        using StringContent body = WebHost.Json("{'query':'{ __typename }'}");
        body.Headers.ContentType = type is null ? null : MediaTypeHeaderValue.Parse(type);

        Assert.That((await host.SendAsync("POST graphql", body, Key)).Status, Is.EqualTo(status));
    }

    [Test]
    public async Task Introspection_has_the_newer_fields()
    {
        await using WebHost host = await WebHost.StartAsync(kit => kit.AddGraphQL());
        const string Query =
            "{ __type(name: `Int`) { specifiedByURL isOneOf inputFields(includeDeprecated: true) { isDeprecated } } "
            + "__schema { description directives(includeDeprecated: true) { isRepeatable isDeprecated deprecationReason "
            + "args(includeDeprecated: true) { deprecationReason } } } }";

        Reply reply = await host.SendAsync("POST graphql", JsonBody(Query.Replace('`', '"')), Key);

        Assert.That(reply["data.__schema.directives.0.isRepeatable"], Is.EqualTo("false"), reply.Text);
    }

    private static System.Net.Http.Json.JsonContent JsonBody(string query) =>
        System.Net.Http.Json.JsonContent.Create(new { query });
}
