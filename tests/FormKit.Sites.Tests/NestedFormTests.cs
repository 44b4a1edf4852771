using FormKit.Records;

namespace FormKit.Sites.Tests;

[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
internal sealed class NestedFormTests(StoreKind kind) : SiteFixture(kind)
{
    private const string Body = "\n---\n{% form %}{% endform %}|{% print form.errors %}";
    private const string Cook = "form[profiles_attributes][cook_attributes][properties_attributes][dish]";
    private const string Scan = "form[custom_attachments_attributes][scan_attributes][file]";

    private static readonly (string, string)[] Zoe = [("form[email]", "zoe@x.example"), ("form[password]", "secret")];

    [SetUp]
    public void WriteSite()
    {
        Write("app/user_profile_types/cook.yml", "properties: [{ name: dish, unique: true }]");
        Write("app/schema/trip.yml", "properties: [{ name: title }, { name: scan, type: upload }]");
        Write("app/schema/stop.yml", "properties: [{ name: town }, { name: trip_id, belongs_to: trip }]");
        Page("index", "{% include_form 'one', id: context.params.id %}");
    }

    [Test]
    public async Task A_profile_is_required_checked_saved_with_its_user_and_edited()
    {
        Write("app/forms/one.liquid", """
            ---
            resource: User
            fields:
              email:
              password:
              profiles:
                validation: { presence: true }
                cook:
                  validation: { presence: true }
                  properties:
                    validation: { presence: true }
                    dish: { validation: { presence: true } }
            ---
            {% assign dish = form.fields.profiles.cook.properties.dish %}{{ dish.name }}={{ dish.value }}
            {% form %}{% endform %}|{% print form.errors %}
            """);
        (Visitor zoe, Visitor other) = (await VisitAsync(), await VisitAsync());

        Assert.That(await zoe.SubmitAsync("/", Zoe), Does.EndWith("""|{"profiles.cook":["can't be blank"]}"""));
        Assert.That(await zoe.SubmitAsync("/", [.. Zoe, (Cook, "")]), Does.EndWith("""|{"profiles.cook.properties.dish":["can't be blank"]}"""));
        Assert.That(await zoe.SubmitAsync("/", [.. Zoe, (Cook, "soup")]), Is.EqualTo("302 /"), () => Log);
        Assert.That(
            await other.SubmitAsync("/", ("form[email]", "al@x.example"), Zoe[1], (Cook, "soup")),
            Does.EndWith("""|{"profiles.cook.properties.dish":["has already been taken"]}"""));

        TableRecord user = (await Records.From(TableDefinition.Users).ToListAsync(9)).Single();
        Assert.That(await zoe.GetAsync($"/?id={user.Id}"), Does.StartWith($"{Cook}=soup"));
        await zoe.SubmitAsync($"/?id={user.Id}", (Cook, "pie"));
        TableRecord profile = (await Records.From("cook").ToListAsync(9)).Single();
        Assert.That((profile.UserId, profile.GetString("dish")), Is.EqualTo((user.Id, "pie")));
    }

    [TestCase("true", """|{"profiles.cook.properties.dish":["can't be blank"]}""")]
    [TestCase("{ if: 'false' }", "302 /")]
    public async Task A_profile_that_is_not_posted_is_refused_if_a_field_of_it_is_always_required(
        string presence, string reply)
    {
        Write("app/forms/one.liquid", $$"""
            ---
            resource: User
            fields:
              email:
              password:
              profiles: { cook: { properties: { dish: { validation: { presence: {{presence}} } } } } }
            """ + Body);

        Assert.That(await (await VisitAsync()).SubmitAsync("/", Zoe), Does.EndWith(reply));
        Assert.That(await Records.From("cook").ToListAsync(9), Is.Empty);
    }

    [Test]
    public async Task Nested_records_are_counted_added_changed_and_removed_but_never_anothers()
    {
        Write("app/forms/one.liquid", """
            ---
            resource: trip
            resource_owner: anyone
            redirect_to: '/?id={{ form.id }}'
            fields:
              properties: { title: }
              customizations:
                stop:
                  validation: { presence: { message: Name a stop. }, length: { maximum: 2 } }
                  properties: { town: { validation: { unique: true } } }
            """ + Body);
        Visitor visitor = await VisitAsync();

        Assert.That(await visitor.SubmitAsync("/", Town(0, "")), Does.EndWith("""{"customizations.stop":["Name a stop."]}"""));
        Assert.That(
            await visitor.SubmitAsync("/", Town(0, "a"), Town(1, "b"), Town(2, "c")), Does.Contain("maximum is 2"));
        Assert.That(await visitor.SubmitAsync("/", Town(0, "a"), Town(5, "a")),
            Does.Contain("stop.5.properties.town\":[\"has already"));
        string first = (await visitor.SubmitAsync("/", Town(0, "Ely"), Town(1, "Hull")))["302 ".Length..];
        string[] ids = [.. (await Records.From("stop").ToListAsync(9)).Select(stop => stop.Id.ToString())];
        string second = (await visitor.SubmitAsync("/", (Stop(0, "[id]"), ids[0]), Town(0, "York")))["302 ".Length..];
        await visitor.SubmitAsync(
            first, (Stop(0, "[id]"), ids[0]), Town(0, "Bath"), (Stop(1, "[id]"), ids[1]), (Stop(1, "[_destroy]"), "1"));

        Assert.That(
            (await Records.From("stop").ToListAsync(9))
                .Select(stop => $"{stop.GetString("town")} /?id={stop.Properties.GetProperty("trip_id")}"),
            Is.EqualTo([$"Bath {first}", $"York {second}"]));
    }

    [Test]
    public async Task An_attachment_is_required_checked_by_its_bytes_and_stored()
    {
        Configure = kit => kit.AddWeb(web => web.Uploads.Folder = Path.Combine(Root, "uploads"));
        Write("app/forms/one.liquid", """
            ---
            resource: trip
            resource_owner: anyone
            redirect_to: '/?id={{ form.id }}'
            fields:
              custom_attachments:
                scan:
                  file:
                    validation: { presence: true, file_content_type: { allow: [application/pdf] } }
            """ + Body);
        Visitor visitor = await VisitAsync();

        Assert.That(
            await visitor.SubmitAsync("/", ("form[properties_attributes][scan]", "https://example.com/a.pdf")),
            Does.EndWith("""{"custom_attachments.scan.file":["can't be blank"]}"""));
        Assert.That(await UploadAsync(visitor, "<html>"), Does.EndWith("""["is not an allowed type of file"]}"""));
        string path = (await UploadAsync(visitor, "%PDF-1.7"))["302 ".Length..];

        Assert.That(await visitor.SubmitAsync(path), Is.EqualTo($"302 {path}"), () => Log);
        TableRecord trip = (await Records.From("trip").ToListAsync(9)).Single();
        Assert.That(trip.Properties.GetProperty("scan").GetProperty("name").GetString(), Is.EqualTo("a.pdf"));
        Assert.That(
            Directory.GetFiles(Path.Combine(Root, "uploads"), "*", SearchOption.AllDirectories)
                .Select(File.ReadAllText),
            Is.EqualTo(["%PDF-1.7"]));
    }

    private static string Stop(int at, string rest) => $"form[customizations_attributes][stop_attributes][{at}]{rest}";

    private static (string, string) Town(int at, string town) => (Stop(at, "[properties_attributes][town]"), town);

    private static async Task<string> UploadAsync(Visitor visitor, string content)
    {
        using var body = new MultipartFormDataContent { { new StringContent(content), Scan, "a.pdf" } };
        foreach ((string name, string value) in Visitor.HiddenFields(await visitor.GetAsync("/")))
        {
            body.Add(new StringContent(value), name);
        }

        return await visitor.SendAsync(new HttpRequestMessage(HttpMethod.Post, "/") { Content = body });
    }
}
