using System.Text.Json;
using System.Xml.Linq;
using FormKit.Records;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace FormKit.Sites.Tests;

[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
internal sealed class UploadTests(StoreKind kind) : SiteFixture(kind)
{
    private static readonly byte[] Picture = [0x89, .. "PNG\r\n\u001A\n"u8, 0, 0xFF, 1];

    private Visitor _visitor = null!;

    private int Stored =>
        Directory.CreateDirectory(Path.Combine(Root, "files")).GetFiles("*", SearchOption.AllDirectories).Length;

    [SetUp]
    public async Task OpenAsync()
    {
        Write("app/schema/boat.yml", """
            properties:
            - { name: view, type: upload, options: { versions: [{ name: wide }, { name: thumb }], content_length: { lte: 1 } } }
            - { name: deed, type: upload, options: { acl: private } }
            - { name: log, type: file }
            """);
        Write(
            "app/schema/dinghy.yml", "properties: [{ name: view, type: upload }, { name: boat_id, belongs_to: boat }]");
        Write("app/forms/boat.liquid", """
            ---
            resource: boat
            resource_owner: anyone
            fields:
              properties: { deed: }
              custom_attachments: { view: { file: }, log: { file: } }
              customizations: { dinghy: { properties: { view: } } }
            ---
            {% form %}{% endform %}{% print form.errors %}
            """);
        Page("show", """
            {% graphql g, name: context.params.name %}query($name: String!) {
              records(per_page: 1) { results {
                upload: property_upload(name: $name, expires_in: 900) { url }
                file: custom_attachment(name: $name) { url }
                attachments { name file_name content_type size_bytes }
              } }
            }{% endgraphql %}{% print g.records.results[0] %}
            """);
        Page("edit", "{% include_form 'boat', id: context.params.id %}");
        Page("permit", """
            {% graphql g, name: context.params.name, type: context.params.type, table: context.params.table %}
            mutation($name: String!, $type: String, $table: String = "boat") {
              it: property_upload_presigned_url(
                table: $table, property_name: $name, presign_url: { content_type: { starts_with: $type } }
              ) { upload_url upload_url_payload }
            }{% endgraphql %}{% print g.it %}
            """);
        Page("save", """
            {% assign file = context.params.file | parse_json %}
            {% graphql g, name: context.params.name, url: context.params.url, file: file %}
            mutation($name: String!, $url: String, $file: ValueUploadInput) {
              it: record_create(record: { table: "boat", properties: { name: $name, value: $url, value_upload: $file } }) {
                file: property_upload(name: $name, expires_in: 60) { url file_name extension versions(names: "thumb") }
              }
            }{% endgraphql %}{% if g.errors %}{% print g.errors[0].message %}{% else %}{% print g.it.file %}{% endif %}
            """);
        Configure = kit => kit.AddWeb(web => web.Uploads.Folder = Path.Combine(Root, "files"))
            .AddHttp(http => http.Allow("localhost"));
        Map = app => app.MapGet("/elsewhere/hull.png", () => Results.Bytes(Picture));
        _visitor = await VisitAsync();
    }

    [Test]
    public async Task A_file_that_a_record_takes_stays_and_one_that_none_does_is_removed()
    {
        string kept = Location(await UploadAsync("view", "Bow & stern.PNG", Picture));
        string left = Location(await UploadAsync("view", "other.png", Picture));
        JsonElement file = JsonElement.Parse(await SaveAsync("view", "url", kept));
        Clock.Advance(TimeSpan.FromDays(400));
        await DrainAsync();

        Assert.That(file.ToString(), Is.EqualTo(
            $$$"""{"url":"{{{kept}}}","file_name":"Bow & stern.PNG","extension":"png","versions":{"thumb":"{{{kept}}}"}}"""));
        using HttpResponseMessage reply = await _visitor.Client.GetAsync(new Uri(kept));
        Assert.That(await reply.Content.ReadAsByteArrayAsync(), Is.EqualTo(Picture));
        Assert.That(reply.Content.Headers.ContentDisposition!.DispositionType, Is.EqualTo("inline"));
        Assert.That(await _visitor.GetAsync(left), Does.StartWith("404"));
        Assert.That(await SaveAsync("view", "url", left), Does.Contain("is gone"));
        Assert.That(Stored, Is.EqualTo(1));
    }

    [Test]
    public async Task A_private_file_needs_a_link_that_has_not_expired_and_cannot_move_to_a_public_property()
    {
        string sent = Location(await UploadAsync("deed", "deed.html", "<html><script>1</script>"u8.ToArray()));
        string url = JsonElement.Parse(await SaveAsync("deed", "url", sent)).GetProperty("url").GetString()!;

        using HttpResponseMessage reply = await _visitor.Client.GetAsync(new Uri(url));
        Assert.That(reply.Content.Headers.ContentDisposition!.DispositionType, Is.EqualTo("attachment"));
        Assert.That(reply.Headers.GetValues("Content-Security-Policy").Single(), Does.Contain("sandbox"));
        Assert.That(await _visitor.GetAsync(url.Split('?')[0]), Does.StartWith("404"));
        Assert.That(await SaveAsync("view", "url", url), Does.Contain("another property"));
        Clock.Advance(TimeSpan.FromSeconds(61));
        Assert.That(await _visitor.GetAsync(url), Does.StartWith("404"));
        Assert.That(await SaveAsync("deed", "url", url), Does.Contain("is gone"));
    }

    [Test]
    public async Task A_file_of_the_wrong_size_or_type_is_refused()
    {
        Assert.That(await UploadAsync("view", "a.png", new byte[1025]), Does.StartWith("400").And.Contain("at most"));
        Assert.That(
            await UploadAsync("view&type=image/", "a.png", "words"u8.ToArray()),
            Does.StartWith("400").And.Contain("image/"));
    }

    [Test]
    public async Task Nothing_is_stored_without_a_permit_that_holds()
    {
        Assert.That(
            await UploadAsync("view", "a.png", Picture, fields => fields["policy"] += "A"), Does.StartWith("403"));
        Assert.That(await UploadAsync("view", "a.png", Picture, fields => fields.Clear()), Does.StartWith("403"));
        Assert.That(await UploadAsync("view", "a.png", Picture, _ => Clock.Advance(TimeSpan.FromDays(1))),
            Does.StartWith("403"));
        Assert.That(Stored, Is.Zero);
    }

    [Test]
    public async Task A_mutation_stores_text_or_a_fetched_file()
    {
        const string Text = """{"type":"plain","content":"a,b","file_path":"lists/crew.csv"}""";
        JsonElement list = JsonElement.Parse(await SaveAsync("deed", "file", Text));
        JsonElement hull = JsonElement.Parse(await SaveAsync("view", "file", Remote("hull.png")));

        Assert.That(list.GetProperty("file_name").GetString(), Is.EqualTo("crew.csv"));
        Assert.That(await _visitor.GetAsync(list.GetProperty("url").GetString()!), Is.EqualTo("a,b"));
        Assert.That(await _visitor.Client.GetByteArrayAsync(new Uri(hull.GetProperty("url").GetString()!)),
            Is.EqualTo(Picture));
        Assert.That(await SaveAsync("view", "file", Remote("none.png")),
            Does.Contain("could not be stored").And.Contain("404"));

        // The same server, by an address that the host has not allowed.
        Assert.That(
            await SaveAsync(
                "view", "file", Remote("hull.png").Replace("localhost", "127.0.0.1", StringComparison.Ordinal)),
            Does.Contain("could not be stored"));

        string Remote(string name) => $$"""{"type":"image","remote_url":"http://localhost:{{_visitor.Client.BaseAddress!.Port}}/elsewhere/{{name}}"}""";
    }

    [Test]
    public async Task Purging_a_record_removes_its_present_and_former_files_but_none_that_another_has()
    {
        string shared = Location(await UploadAsync("view", "shared.png", Picture));
        await SaveAsync("view", "url", shared);
        await SaveAsync("view", "url", shared);
        IReadOnlyList<TableRecord> boats = await Records.From("boat").ToListAsync(9);
        await PostFileAsync($"/edit?id={boats[0].Id}", "log", [1]);
        await PostFileAsync($"/edit?id={boats[0].Id}", "log", [2]);
        await Records.CommitAsync(new ChangeSet().Add(RecordWrite.Delete("boat", boats[1].Id)));
        Assert.That(Stored, Is.EqualTo(3));

        await Records.CommitAsync(new ChangeSet().Add(RecordWrite.Purge("boat", boats[0].Id)));
        Assert.That(Stored, Is.EqualTo(1));
        Assert.That(await _visitor.Client.GetByteArrayAsync(new Uri(shared)), Is.EqualTo(Picture));

        await Records.From("boat").WithDeleted().PurgeAllAsync();
        Assert.That(Stored, Is.Zero);
        Assert.That(await _visitor.GetAsync(shared), Does.StartWith("404"));
    }

    [Test]
    public async Task A_form_keeps_an_uploaded_file_and_shows_an_expired_or_foreign_address_on_its_field()
    {
        const string Deed = "form[properties_attributes][deed]";
        const string View = "form[customizations_attributes][dinghy_attributes][0][properties_attributes][view]";
        string foreign = Location(await UploadAsync("view", "a.png", Picture));
        string deed = Location(await UploadAsync("deed", "b.png", Picture));
        string view = Location(await UploadAsync("view&table=dinghy", "c.png", Picture));

        Assert.That(
            await _visitor.SubmitAsync("/edit", (Deed, foreign), (View, foreign)),
            Does.StartWith("422").And.Contain("""{"deed":["has expired""")
                .And.Contain("""customizations.dinghy.0.properties.view":["has expired"""));
        Assert.That(
            await _visitor.SubmitAsync("/edit", (Deed, deed), (View, view)), Is.EqualTo("302 /edit"), () => Log);
        Clock.Advance(TimeSpan.FromDays(2));
        await DrainAsync();

        Assert.That(Stored, Is.EqualTo(2));
        Assert.That(
            await _visitor.SubmitAsync("/edit", (Deed, deed)), Does.StartWith("422").And.Contain("has expired"));
    }

    [TestCase("view", true)]
    [TestCase("log", false)]
    public async Task An_attachment_has_the_access_of_its_property_in_every_field_that_reads_it(
        string name, bool isPublic)
    {
        Assert.That(await PostFileAsync("/edit", name, Picture), Is.EqualTo("302 /edit"), () => Log);
        JsonElement boat = JsonElement.Parse(await _visitor.GetAsync($"/show?name={name}"));
        string url = boat.GetProperty("file").GetProperty("url").GetString()!;

        Assert.That(boat.GetProperty("upload").GetProperty("url").GetString(), Is.EqualTo(url));
        Assert.That(boat.GetProperty("attachments").ToString(), Is.EqualTo(
            $$"""[{"name":"{{name}}","file_name":"a.png","content_type":"image/png","size_bytes":11}]"""));
        Assert.That(await _visitor.Client.GetByteArrayAsync(new Uri(url)), Is.EqualTo(Picture));
        Assert.That(await _visitor.GetAsync(url.Split('?')[0]), isPublic ? Does.Contain("PNG") : Does.StartWith("404"));
    }

    [Test]
    public async Task An_attachment_that_is_larger_than_its_property_allows_is_an_error_on_its_field()
    {
        Assert.That(
            await PostFileAsync("/edit", "view", new byte[1025]),
            Does.StartWith("422").And.Contain("""custom_attachments.view.file":["may be"""));
        Assert.That(Stored, Is.Zero);
    }

    private static string Location(string reply) => XElement.Parse(reply["201 ".Length..]).Element("Location")!.Value;

    private async Task<string> PostFileAsync(string path, string property, byte[] bytes)
    {
        using var body = new MultipartFormDataContent();
        foreach ((string name, string value) in Visitor.HiddenFields(await _visitor.GetAsync(path)))
        {
            body.Add(new StringContent(value), name);
        }

        body.Add(
            new ByteArrayContent(bytes), $"form[custom_attachments_attributes][{property}_attributes][file]", "a.png");
        return await _visitor.SendAsync(new HttpRequestMessage(HttpMethod.Post, path) { Content = body });
    }

    private Task<string> SaveAsync(string property, string parameter, string value) =>
        _visitor.GetAsync($"/save?name={property}&{parameter}={Uri.EscapeDataString(value)}");

    private async Task<string> UploadAsync(
        string property,
        string name,
        byte[] bytes,
        Action<Dictionary<string, string>>? change = null)
    {
        JsonElement permit = JsonElement.Parse(await _visitor.GetAsync($"/permit?name={property}"));
        var fields = permit.GetProperty("upload_url_payload").Deserialize<Dictionary<string, string>>()!;
        change?.Invoke(fields);
        using var form = new MultipartFormDataContent();
        foreach ((string key, string value) in fields)
        {
            form.Add(new StringContent(value), key);
        }

        form.Add(new ByteArrayContent(bytes), "file", name);
        using HttpResponseMessage reply =
            await _visitor.Client.PostAsync(new Uri(permit.GetProperty("upload_url").GetString()!), form);
        return $"{(int)reply.StatusCode} {await reply.Content.ReadAsStringAsync()}";
    }
}
