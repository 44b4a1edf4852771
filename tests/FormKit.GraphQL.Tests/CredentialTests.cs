using System.Text;
using System.Text.Json;
using FormKit.Records;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace FormKit.GraphQL.Tests;

internal sealed class CredentialTests(StoreKind kind) : GraphFixture(kind)
{
    private readonly FakeTimeProvider _clock = new(new DateTimeOffset(2090, 3, 4, 5, 6, 0, TimeSpan.Zero));

    [SetUp]
    public async Task SignUpAsync()
    {
        Builder.Services.AddSingleton<TimeProvider>(_clock);
        UserId = await CreateUserAsync("ada@x.example");
    }

    [Test]
    public async Task A_code_holds_for_its_half_minute_and_the_drift_and_only_for_its_user()
    {
        Assert.That(await AcceptsAsync("otp_code(code: '000000')"), Is.False);
        string code = await OtpAsync("current_code");
        string secret = await OtpAsync("secret");

        Assert.That(await AcceptsAsync($"otp_code(code: '{code.Insert(3, " ")}')"));
        _clock.Advance(TimeSpan.FromSeconds(45));
        Assert.That(await AcceptsAsync($"otp_code(code: '{code}')"), Is.False);
        Assert.That(await AcceptsAsync($"otp_code(code: '{code}', drift: 10)"), Is.False);
        Assert.That(await AcceptsAsync($"otp_code(code: '{code}', drift: 30)"));
        Assert.That(await OtpAsync("secret"), Is.EqualTo(secret).And.Match("^[A-Z2-7]{32}$"));
        UserId = await CreateUserAsync("bo@x.example");
        Assert.That(await OtpAsync("secret"), Is.Not.EqualTo(secret));
    }

    [Test]
    public async Task Secrets_are_named_refreshed_and_deleted()
    {
        string usual = await OtpAsync("secret");
        await ValueAsync("{ current_user { otp(otp_name: 'bank') { secret } } }");
        Assert.That(await JsonAsync("{ current_user { otp_tokens } }"), Is.EqualTo("{'otp_tokens':['bank']}"));

        await ValueAsync($"mutation {{ user_otp_delete_token(user_id: {UserId}, otp_name: 'bank') {{ status }} }}");
        Assert.That(await JsonAsync("{ current_user { otp_tokens } }"), Is.EqualTo("{'otp_tokens':[]}"));
        Assert.That(await OtpAsync("secret"), Is.EqualTo(usual));
        await ValueAsync($"mutation {{ user_otp_secret_refresh(user_id: {UserId}) {{ status }} }}");
        Assert.That(await OtpAsync("secret"), Is.Not.EqualTo(usual));
    }

    [Test]
    public async Task A_web_token_ends_with_its_time_or_a_new_password()
    {
        string brief = await TokenAsync("(expires_in: 60)");
        string usual = await TokenAsync("(algorithm: HS512)");

        Assert.That(await AcceptsAsync($"jwt(token: '{brief}')"));
        Assert.That(await AcceptsAsync($"jwt(token: '{usual}')"), Is.False);
        _clock.Advance(TimeSpan.FromSeconds(60));
        Assert.That(await AcceptsAsync($"jwt(token: '{brief}')"), Is.False);
        Assert.That(await AcceptsAsync($"jwt(token: '{usual}', algorithm: HS512)"));
        await ValueAsync("mutation { user_update(user: { password: 'new' }) { id } }");
        Assert.That(await AcceptsAsync($"jwt(token: '{usual}', algorithm: HS512)"), Is.False);
    }

    [Test]
    public async Task A_web_token_that_is_unsigned_malformed_or_of_another_user_is_refused()
    {
        string token = await TokenAsync("");
        string header = System.Buffers.Text.Base64Url.EncodeToString(Encoding.UTF8.GetBytes("""{"alg":"none"}"""));

        Assert.That(await AcceptsAsync($"jwt(token: '{header}.{token.Split('.')[1]}.')"), Is.False);
        Assert.That(await AcceptsAsync("jwt(token: 'a.b')"), Is.False);
        Assert.That(await AcceptsAsync("jwt(token: '')"), Is.False);
        UserId = await CreateUserAsync("bo@x.example");
        Assert.That(await AcceptsAsync($"jwt(token: '{token}')"), Is.False);
    }

    private async Task<RecordId> CreateUserAsync(string email) => new(long.Parse(
        (await ValueAsync($"mutation {{ user_create(user: {{ email: '{email}' }}) {{ id }} }}")).GetProperty("id")
            .GetString()!,
        provider: null));

    private async Task<JsonElement> OwnAsync(string fields) =>
        (await ValueAsync($"{{ current_user {{ it: {fields} }} }}")).GetProperty("it");

    private async Task<string> TokenAsync(string arguments) => (await OwnAsync($"jwt_token{arguments}")).GetString()!;

    private async Task<string> OtpAsync(string field) =>
        (await OwnAsync($"otp {{ {field} }}")).GetProperty(field).GetString()!;

    private async Task<bool> AcceptsAsync(string check) =>
        (await OwnAsync($"authenticate {{ ok: {check} }}")).GetProperty("ok").GetBoolean();
}
