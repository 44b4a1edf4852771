using FormKit.Records;

namespace FormKit.Sites.Tests;

[TestFixture(StoreKind.Sqlite)]
[TestFixture(StoreKind.Postgres)]
internal sealed class FormTests(StoreKind kind) : SiteFixture(kind)
{
    private const string Body = "---\n{% form method: how %}{% print form.errors %}{% endform %}";
    private const string Credentials =
        "fields:\n  email:\n  password:\n    validation: { presence: true, length: { minimum: 4 } }\n";

    [SetUp]
    public void WriteSite()
    {
        Write(
            "app/schema/note.yml",
            "properties: [{ name: title }, { name: size, type: integer }, { name: why }, { name: state }, { name: tags, type: array }, { name: done, type: boolean }]");
        Write("app/forms/note.liquid", """
            ---
            name: note_form
            resource: note
            redirect_to: "/notes/{{ form.id }}"
            flash_notice: "Saved {{ form.properties.title }}"
            default_payload: '{ "properties_attributes": { "state": "new" } }'
            fields:
              properties:
                title:
                  validation: { presence: true, unique: true, format: { with: '\A[a-z]+\z', message: takes letters } }
                size:
                  validation: { numericality: { less_than: 10 } }
                why:
                  validation:
                    presence: { if: '{% assign n = form.size | plus: 0 %}{% if n > 5 %}true{% endif %}' }
                state:
                  property_options: { readonly: true }
                tags:
                  validation: { length: { maximum: 2 } }

            """ + Body);
        Write("app/forms/join.liquid", "---\nresource: User\n" + Credentials + Body);
        Write("app/forms/enter.liquid", "---\nresource: Session\nredirect_to: /who\n" + Credentials + Body);
        Write(
            "app/authorization_policies/member.liquid",
            "---\nredirect_to: /enter\nflash_alert: Sign in\n---\n{% if context.current_user %}true{% endif %}");
        Page("notes", "{% include_form 'note_form', id: context.params.slug2, how: context.params.how %}");
        Page("join", "{% include_form 'join', id: context.current_user.id %}");
        Page("enter", "{% include_form 'enter', how: context.params.how %}");
        Page("flash", "{{ context.flash.notice }}{{ context.flash.alert }}");
        Page("who", "---\nauthorization_policies: [member]\n---\n{{ context.current_user.email }}");
    }

    [Test]
    public async Task Text_that_a_number_rule_has_read_is_stored_with_the_digits_that_were_checked()
    {
        Write(
            "app/forms/note.liquid",
            "---\nname: note_form\nresource: note\nfields:\n  properties:\n    why:\n      validation: { numericality: true }\n"
                + Body);
        Visitor visitor = await VisitAsync();

        await visitor.SubmitAsync("/notes", Note(("why", "０７")));

        TableRecord note = (await Records.From("note").ToListAsync(9)).Single();
        Assert.That(note.Properties.GetRawText(), Is.EqualTo("""{"why":"07"}"""));
    }

    [Test]
    public async Task Rules_refuse_a_post_and_a_good_one_saves_only_declared_fields()
    {
        Visitor visitor = await VisitAsync();

        string refused = await visitor.SubmitAsync(
            "/notes", Note(("title", "A1"), ("size", "12"), ("tags][", "a"), ("tags][", "b"), ("tags][", "c")));
        string saved = await visitor.SubmitAsync(
            "/notes", Note(("title", " one "), ("size", "3"), ("tags][", "a"), ("state", "paid"), ("done", "1")));

        Assert.That(
            refused,
            Does.StartWith("422").And.Contain(
                """{"title":["takes letters"],"size":["must be less than 10"],"why":["can't be blank"],"tags":["""));
        TableRecord note = (await Records.From("note").ToListAsync(9)).Single();
        Assert.That(saved, Is.EqualTo($"302 /notes/{note.Id}"));
        Assert.That(
            note.Properties.GetRawText(), Is.EqualTo("""{"title":"one","size":3,"state":"new","tags":["a"]}"""));
        Assert.That(await visitor.GetAsync("/flash"), Is.EqualTo("Saved one"));
        Assert.That(await visitor.GetAsync("/flash"), Is.Empty);
        Assert.That(
            await visitor.SubmitAsync("/notes", Note(("title", "one"))), Does.Contain("has already been taken"));
        Assert.That(
            await visitor.SubmitAsync("/notes", Note(("title", "two"), ("size", "x"))), Does.Contain("{\"size\":["));
    }

    [Test]
    public async Task Only_a_records_owner_changes_or_deletes_it()
    {
        (Visitor owner, Visitor other) = (await JoinAsync("a@x.example"), await JoinAsync("b@x.example"));
        string path = (await owner.SubmitAsync("/notes", Note(("title", "one"), ("size", "2"))))["302 ".Length..];

        Assert.That(await other.SubmitAsync(path, Note(("title", "two"))), Does.StartWith("403"));
        Assert.That(await owner.SubmitAsync(path, Note(("title", "two"))), Is.EqualTo($"302 {path}"));
        Assert.That(
            (await Records.From("note").FirstOrDefaultAsync())!.Properties.GetRawText(),
            Does.StartWith("""{"title":"two","size":2"""));
        Assert.That(
            await owner.PostAsync("/join", Visitor.HiddenFields(await owner.GetAsync(path))), Does.StartWith("400"));
        Assert.That(await owner.PostAsync(path, ("_form", "made up")), Does.StartWith("400"));

        await owner.SubmitAsync($"{path}?how=delete");
        Assert.That(await Records.From("note").CountAsync(), Is.Zero);
        Assert.That(await owner.GetAsync(path), Does.StartWith("404"));
    }

    [Test]
    public async Task A_user_signs_up_out_and_in()
    {
        Visitor visitor = await JoinAsync("a@x.example");
        Assert.That(await visitor.GetAsync("/who"), Is.EqualTo("a@x.example"));

        await visitor.SubmitAsync("/enter?how=delete");
        Assert.That(await visitor.GetAsync("/who"), Is.EqualTo("302 /enter"));
        Assert.That(await visitor.GetAsync("/flash"), Is.EqualTo("Sign in"));
        Assert.That(
            await visitor.SubmitAsync("/join", User("A@x.example", "other")), Does.Contain("has already been taken"));
        Assert.That(
            await visitor.SubmitAsync("/enter", User("a@x.example", "wrong")),
            Does.Contain("Invalid email or password"));

        // Without the token, even the right password starts no session.
        await visitor.PostAsync(
            "/enter",
            [Visitor.HiddenFields(await visitor.GetAsync("/enter")).Last(), .. User("a@x.example", " right ")]);
        Assert.That(await visitor.GetAsync("/who"), Is.EqualTo("302 /enter"));

        Assert.That(await visitor.SubmitAsync("/enter", User("A@X.example", " right ")), Is.EqualTo("302 /who"));
        Assert.That(await visitor.GetAsync("/who"), Is.EqualTo("a@x.example"));
    }

    [Test]
    public async Task A_new_password_ends_the_other_sessions_and_a_blank_one_changes_nothing()
    {
        (Visitor first, Visitor second) = (await JoinAsync("a@x.example"), await VisitAsync());
        await second.SubmitAsync("/enter", User("a@x.example", " right "));

        await first.SubmitAsync("/join", User("b@x.example", ""));
        Assert.That(await second.GetAsync("/who"), Is.EqualTo("b@x.example"));

        await first.SubmitAsync("/join", User("b@x.example", "another"));
        Assert.That(await first.GetAsync("/who"), Is.EqualTo("b@x.example"));
        Assert.That(await second.GetAsync("/who"), Is.EqualTo("302 /enter"));
    }

    [Test]
    public async Task Signing_out_ends_a_copy_of_the_cookie_for_good_but_no_other_session()
    {
        (Visitor owner, Visitor elsewhere, Visitor copy) =
            (await JoinAsync("a@x.example"), await VisitAsync(), await VisitAsync());
        await elsewhere.SubmitAsync("/enter", User("a@x.example", " right "));
        copy.Cookies.Add(owner.Cookies.GetAllCookies());
        Assert.That(await copy.GetAsync("/who"), Is.EqualTo("a@x.example"));
        string copied = copy.Cookies.GetAllCookies().Single().Value;

        await owner.SubmitAsync("/enter?how=delete");

        // Past half of its life, a cookie that is accepted would be renewed.
        Clock.Advance(TimeSpan.FromDays(8));
        await copy.GetAsync("/flash");
        Assert.That(copy.Cookies.GetAllCookies().Single().Value, Is.EqualTo(copied));
        Assert.That(await copy.GetAsync("/who"), Is.EqualTo("302 /enter"));
        Assert.That(await elsewhere.GetAsync("/who"), Is.EqualTo("a@x.example"));

        // A later sign-out removes the notes that have outlived their cookies.
        Clock.Advance(TimeSpan.FromDays(8));
        await elsewhere.SubmitAsync("/enter?how=delete");
        Assert.That(await elsewhere.GetAsync("/who"), Is.EqualTo("302 /enter"));
    }

    [Test]
    public async Task A_temporary_token_lasts_until_its_time_is_up_or_the_password_changes()
    {
        Page(
            "token",
            "{% graphql g %}{ current_user { temporary_token(valid_for: 1) } }{% endgraphql %}{{ g.current_user.temporary_token }}"
        );
        Page("valid", "{{ context.params.t | is_token_valid: context.current_user.id }}");
        (Visitor visitor, Visitor other) = (await JoinAsync("a@x.example"), await JoinAsync("b@x.example"));
        string path = $"/valid?t={await visitor.GetAsync("/token")}";

        Assert.That(await visitor.GetAsync(path), Is.EqualTo("true"));
        Assert.That(await other.GetAsync(path), Is.EqualTo("false"));
        Clock.Advance(TimeSpan.FromHours(1));
        Assert.That(await visitor.GetAsync(path), Is.EqualTo("false"));

        path = $"/valid?t={await visitor.GetAsync("/token")}";
        await visitor.SubmitAsync("/join", User("a@x.example", "another"));
        Assert.That(await visitor.GetAsync(path), Is.EqualTo("false"));
    }

    [Test]
    public async Task A_forms_policy_and_notifications_run()
    {
        await using LoopbackServer server = await LoopbackServer.StartAsync();
        Configure = kit => kit.AddHttp(http => http.Allow(LoopbackServer.Host));
        Write("app/emails/told.liquid", "---\nfrom: a@x.example\nto: b@x.example\nsubject: '{{ form.title }}'\n---\n.");
        Write("app/api_calls/told.liquid", $"---\nto: {server.Url}\n---\n" + """{ "title": "{{ form.title }}" }""");
        Write(
            "app/forms/tell.liquid",
            "---\nresource: note\nauthorization_policies: [member]\nemail_notifications: [told]\n"
            + "api_call_notifications: [told]\nfields: { properties: { title: } }\n" + Body);
        Page("tell", "{% include_form 'tell' %}");

        Assert.That(await (await VisitAsync()).SubmitAsync("/tell", Note(("title", "no"))), Is.EqualTo("302 /enter"));
        Assert.That(
            await (await JoinAsync("a@x.example")).SubmitAsync("/tell", Note(("title", "yes"))),
            Is.EqualTo("302 /tell"));

        Assert.That((await MailAsync()).Single().Subject, Is.EqualTo("yes"));
        Assert.That(server.Requests.Single().Text, Is.EqualTo("""{ "title": "yes" }"""));
    }

    [Test]
    public async Task A_mutation_that_names_a_form_obeys_its_rules()
    {
        Page("index", """
            {% graphql g, t: context.params.t %}
              mutation($t: String) { model_create(form_name: "note_form", model: { model_schema_name: "note", properties: { name: "title", value: $t } }) { id } }
            {% endgraphql %}{{ g.errors.first.message | default: 'saved' }}
            """);

        Assert.That(await GetAsync("/?t=1"), Is.EqualTo("title takes letters"));
        Assert.That(await GetAsync("/?t=a"), Is.EqualTo("saved"));
    }

    private static IEnumerable<(string, string)> Note(params (string Name, string Value)[] fields) =>
        fields.Select(field => ($"form[properties_attributes][{field.Name}]", field.Value));

    private static (string, string)[] User(string email, string password) =>
        [("form[email]", email), ("form[password]", password)];

    private async Task<Visitor> JoinAsync(string email)
    {
        Visitor visitor = await VisitAsync();
        Assert.That(await visitor.SubmitAsync("/join", User(email, " right ")), Is.EqualTo("302 /join"), () => Log);
        return visitor;
    }
}
