using FormKit.Records;

namespace FormKit.GraphQL.Tests;

internal sealed class MutationTests(StoreKind kind) : GraphFixture(kind)
{
    [Test]
    public async Task An_update_changes_only_what_it_is_given()
    {
        (_, string ada) = await SeedAsync();

        string json = await JsonAsync(
            """
            mutation($id: ID!, $unset: String, $none: Float, $x: Int) { record_update(id: $id, record: { properties: [
              { name: 'name', value: $unset }, { name: 'rate', value_float: $none }, { name: 'level', increment: 2 },
              { name: 'skills', array_append: 'go' }, { name: 'skills', array_remove: 'c' }, { name: 'active', value: 'false' },
              { name: 'notes', value_json: { x: $x } }, { name: 'seen', value: '' }, { name: 'company_id', value: null }] }) { properties } }
            """,
            $"{{'id':{ada},'none':null,'x':7}}");

        Assert.That(json, Is.EqualTo(
            @"{'properties':{'name':'Ada','level':5,'rate':null,'active':false,'seen':null,'skills':['sql','go'],"
            + @"'notes':'{\'x\':7}','photo':null,'company_id':null,'friend_ids':null}}"));
    }

    [Test]
    public async Task A_deleted_record_is_hidden_until_it_is_restored()
    {
        (string oslo, _) = await SeedAsync();
        const string Companies = "filter: { table: { value: 'company' } }";

        Assert.That(
            await ErrorAsync($"mutation {{ record_delete(table: 'programmer', id: {oslo}) {{ id }} }}"),
            Does.Contain("no programmer"));
        Assert.That(
            await JsonAsync($"mutation {{ model_delete(id: {oslo}) {{ deleted_at }} }}"), Does.Match(@"\d\d\.\d{3}Z'"));
        Assert.That(await NamesAsync(Companies), Is.EqualTo("Bergen"));
        Assert.That(await NamesAsync("filter: { deleted_at: { exists: true } }"), Is.EqualTo("Oslo"));

        await ValueAsync($"mutation {{ record_update(id: {oslo}, record: {{ deleted_at: null }}) {{ id }} }}");
        Assert.That(await NamesAsync(Companies), Is.EqualTo("Bergen Oslo"));
        Assert.That(
            await JsonAsync(
                $"mutation {{ record_update(id: {oslo}, record: {{ deleted_at: '2020-01-02' }}) {{ deleted_at }} }}"),
            Does.Contain("2020-01-02T00:00:00.000Z"));
    }

    [Test]
    public async Task A_document_that_the_parser_cannot_take_is_an_error_and_no_exception()
    {
        Assert.That(
            await ErrorAsync("mutation { a(b: [\rc: 1}]) }"), Does.Contain("Expected").Or.Contain("Unexpected"));
        Assert.That(await ErrorAsync(string.Concat(Enumerable.Repeat("{ a ", 500))), Does.Contain("nests deeper"));
    }

    [Test]
    public async Task Bulk_writes_are_all_or_nothing()
    {
        await SeedAsync();

        Assert.That(
            await ErrorAsync("mutation { records_create_rc(records: [{ table: 'company', properties: { name: 'X' } }, "
                + "{ table: 'programmer', properties: { level: 'high' } }]) { id } }"),
            Does.Contain("level"));
        Assert.That(
            await JsonAsync(
                "mutation { records_update_all(table: 'programmer', filter: { properties: { name: 'level', exists: true } }, "
                + "record: { properties: { name: 'name', value: 'Z' } }) { count } }"),
            Is.EqualTo("{'count':2}"));
        Assert.That(
            await ErrorAsync("mutation { records_delete_all(sync: true) { count } }"), Does.Contain("Name the table"));
        Assert.That(
            await JsonAsync("mutation { records_delete_all(table: 'company') { count } }"), Is.EqualTo("{'count':2}"));
        Assert.That(await NamesAsync("page: 1"), Is.EqualTo("Z Z Åse"));
    }

    [Test]
    public async Task Users_are_created_found_changed_and_deleted()
    {
        const string Create =
            "mutation { user_create(user: { email: 'Kim@x.example', name: 'Kim de Wit', password: 'first one', "
            + "properties: { name: 'role', value: 'admin' } }) { id } }";
        const string Check =
            "{ user(email: 'kim@X.example') { authenticate { a: password(password: 'first one') b: password(password: 'second') } } }";
        UserId = new RecordId(long.Parse((await ValueAsync(Create)).GetProperty("id").GetString()!, provider: null));
        await ValueAsync($"mutation {{ record_create(record: {{ table: 'company', user_id: {UserId} }}) {{ id }} }}");

        Assert.That(await ErrorAsync(Create), Does.Contain("email"));
        Assert.That(await JsonAsync(Check), Is.EqualTo("{'authenticate':{'a':true,'b':false}}"));
        Assert.That(
            await JsonAsync(
                "{ current_user { name last_name related_record(table: 'company', join_on_property: 'id', foreign_property: 'user_id') "
                + "{ related_user { role: property(name: 'role') } } } }"),
            Is.EqualTo(
                "{'name':'Kim de Wit','last_name':'de Wit','related_record':{'related_user':{'role':'admin'}}}"));

        await ValueAsync("mutation { user_update(user: { password: 'second' }) { id } }");
        Assert.That(await JsonAsync(Check), Is.EqualTo("{'authenticate':{'a':false,'b':true}}"));
        Assert.That(
            await JsonAsync("{ users(per_page: 1, filter: { name: { contains: 'wit' } }) { total_entries } }"),
            Is.EqualTo("{'total_entries':1}"));
        Assert.That(await JsonAsync("{ user { id } }"), Is.EqualTo("null"));

        await ValueAsync($"mutation {{ user_delete(id: {UserId}) {{ id }} }}");
        Assert.That(await JsonAsync("{ current_user { id } }"), Is.EqualTo("null"));
    }

    [Test]
    public async Task An_import_keeps_circular_relations_and_a_second_one_merges()
    {
        const string Import = """
            mutation {
              import_users(users: { id: 1000, email: 'a@x.example', slug: 'a', profiles: { id: 5, type_name: 'company', properties: { name: 'Own' } } }) { ids }
              import_records(records: [
                { id: 91, type_name: 'programmer', user_id: 1000, properties: { name: 'Red', friend_ids: [92] } }
                { id: 92, type_name: 'programmer', properties: { name: 'Blue', friend_ids: [91], company_id: 5 } }]) { ids }
            }
            """;
        await ValueAsync(Import);
        await ValueAsync(
            "mutation { records_update_all(table: 'programmer', record: { properties: [{ name: 'name', value: 'Green' }, { name: 'level', value_int: 2 }] }) { count } }"
        );
        await ValueAsync(Import);

        string json = await JsonAsync("""
            { records(per_page: 9, filter: { table: { value: 'programmer' } }) { results {
              n: property(name: 'name') l: property(name: 'level') u: related_user { slug }
              f: related_record(table: 'programmer', join_on_property: 'friend_ids') { external_id }
              c: related_record(table: 'company', join_on_property: 'company_id') { related_user { slug } } } } }
            """);

        Assert.That(json, Is.EqualTo(
            "{'results':[{'n':'Red','l':'2','u':{'slug':'a'},'f':{'external_id':'92'},'c':null},"
            + "{'n':'Blue','l':'2','u':null,'f':{'external_id':'91'},'c':{'related_user':{'slug':'a'}}}]}"));
        Assert.That(
            await ErrorAsync(
                "mutation { import_models(models: { type_name: 'programmer', properties: { name: 'Lost', company_id: 404 } }) { ids } }"
            ),
            Does.Contain("'404': No company with this id"));
        Assert.That(await NamesAsync("page: 1"), Is.EqualTo("Own Red Blue"));
    }

    [Test]
    public async Task An_import_keeps_external_ids_and_file_addresses_and_leaves_the_deleted_deleted()
    {
        const string Import = """
            mutation { import_users(users: [
              { id: 7, external_id: 'crm-7', email: 'a@x.example', slug: 'a', password: 'p', profiles: {
                type_name: 'programmer', images: { name: 'photo', direct_path: 'faces/a.png' } } }
              { id: 8, email: 'b@x.example', slug: 'b' }]) { ids external_ids } }
            """;
        string first = await JsonAsync(Import);
        await ValueAsync("mutation { users_delete_all(filter: { slug: { value: 'b' } }) { count } }");

        Assert.That(await JsonAsync(Import), Is.EqualTo(first).And.EndWith("'external_ids':['crm-7','8']}"));
        Assert.That(
            await JsonAsync("""
                { users(per_page: 9) { results {
                  authenticate { password(password: 'p') } profiles(profile_type: 'programmer') { property(name: 'photo') }
                } } }
                """),
            Is.EqualTo("{'results':[{'authenticate':{'password':true},'profiles':[{'property':'faces/a.png'}]}]}"));
    }

    [Test]
    public async Task An_import_keeps_ids_when_asked_not_to_remap_them() => Assert.That(
        await JsonAsync(
            "mutation { import_records(_id_remap: false, records: { id: 1, type_name: 'company' }) { ids } }"),
        Is.EqualTo("{'ids':['1']}"));
}
