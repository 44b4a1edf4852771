using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace FormKit.GraphQL;

/// <summary>
/// JSON Web Tokens that stand for a user. Like temporary tokens, they end with a new password or email.
/// </summary>
internal sealed class WebTokens(TemporaryTokens tokens, TimeProvider time)
{
    private const string UserClaim = "user_id";
    private const string Issuer = "formkit";
    private const int LongestToken = 4096;

    private static readonly TimeSpan UsualLife = TimeSpan.FromDays(14);
    private static readonly TimeSpan LongestLife = TimeSpan.FromDays(365);

    private readonly JsonWebTokenHandler _handler = new() { SetDefaultTimesOnTokenCreation = false };

    /// <summary>The user that a token claims to stand for. Nothing is verified.</summary>
    public static RecordId? ClaimedUser(string token)
    {
        try
        {
            return token.Length <= LongestToken
                && new JsonWebToken(token).TryGetPayloadValue(UserClaim, out long id) && id > 0
                ? new RecordId(id)
                : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    public async Task<string> CreateAsync(
        TableRecord user, string algorithm, long? seconds, CancellationToken cancellation)
    {
        DateTime now = time.GetUtcNow().UtcDateTime;
        return _handler.CreateToken(new SecurityTokenDescriptor
        {
            Issuer = Issuer,
            IssuedAt = now,
            Expires = now.AddSeconds(Math.Clamp(seconds ?? UsualLife.TotalSeconds, 0, LongestLife.TotalSeconds)),
            Claims = new Dictionary<string, object> { [UserClaim] = user.Id.Value },
            SigningCredentials = new(await KeyAsync(user, cancellation).ConfigureAwait(false), algorithm),
        });
    }

    public async Task<bool> VerifyAsync(
        TableRecord user, string token, string algorithm, CancellationToken cancellation)
    {
        var rules = new TokenValidationParameters
        {
            IssuerSigningKey = await KeyAsync(user, cancellation).ConfigureAwait(false),
            ValidAlgorithms = [algorithm],
            ValidIssuer = Issuer,
            AudienceValidator = (audiences, _, _) => !audiences.Any(),
            LifetimeValidator = (_, expires, _, _) => expires > time.GetUtcNow().UtcDateTime,
        };
        return user.DeletedAt is null && token.Length <= LongestToken
            && (await _handler.ValidateTokenAsync(token, rules).ConfigureAwait(false)).IsValid;
    }

    private async Task<SymmetricSecurityKey> KeyAsync(TableRecord user, CancellationToken cancellation) =>
        new(await tokens.DeriveKeyAsync(user, "jwt", cancellation).ConfigureAwait(false))
        {
            // The library would otherwise keep a signer for every user.
            CryptoProviderFactory = new() { CacheSignatureProviders = false },
        };
}
