using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace FormKit.Sites;

/// <summary>What a visitor's cookie holds. A visitor gets one only when something needs it.</summary>
internal sealed class Session
{
    private const int MaxLength = 6000;

    private HashValue _flash = new();
    private HashValue? _shownFlash;

    public Session()
    {
    }

    public Session(string json)
    {
        var stored = (Hash)Plain.Parse(json)!;
        Secrets = stored.Text("token") is { } token ? (token, stored.Text("id")!) : null;
        User = stored.Text("user") is { } user
            ? (user, (long)stored["password"]!, stored.Value("until") as long?)
            : null;
        Fields = Values.Of(stored["fields"]).AsHash();
        _flash = Values.Of(stored["flash"]).AsHash();
    }

    public (string Token, string SessionId)? Secrets { get; private set; }

    /// <summary>Who has signed in, the version of their password then, and the Unix time at which that ends.</summary>
    public (string Id, long Password, long? Until)? User { get; private set; }

    public HashValue Fields { get; private set; } = new();

    /// <summary>The id of the signed-in session that this visit has left, by signing out or in again.</summary>
    public string? Left { get; private set; }

    /// <summary>How often it has changed during this visit.</summary>
    public int Changes { get; private set; }

    public static string NewSecret() => RandomNumberGenerator.GetHexString(48, lowercase: true);

    public (string Token, string SessionId) EnsureSecrets()
    {
        Changes += Secrets is null ? 1 : 0;
        return Secrets ??= (NewSecret(), NewSecret());
    }

    public bool Accepts(string? token) => Secrets is { Token: var own }
        && CryptographicOperations.FixedTimeEquals(
            MemoryMarshal.AsBytes(own.AsSpan()), MemoryMarshal.AsBytes(token.AsSpan()));

    public void Set(string name, FluidValue value)
    {
        var fields = new HashValue(Fields.Members) { [name] = Values.Of(value.ToPlain()) };
        if (value.IsNil())
        {
            fields.Members.Remove(name);
        }

        Fields = Plain.ToUtf8(fields.ToPlain()).Length <= MaxLength
            ? fields
            : throw new ArgumentException(
                $"A session holds at most {MaxLength} bytes of JSON. Keep the rest in a record.");
        Changes++;
    }

    /// <summary>
    /// A token that was known before a change of user is no good after it. Signing out also ends the fields.
    /// </summary>
    public void SetUser((string Id, long Password, long? Until)? user)
    {
        Fields = user is null ? new HashValue() : Fields;
        Left ??= User is null ? null : Secrets?.SessionId;
        User = user;
        Secrets = null;
        EnsureSecrets();
    }

    public void AddFlash(string kind, string message)
    {
        const int Longest = 1000;
        _flash[kind] = Values.Of(string.Concat(message.EnumerateRunes().Take(Longest)));
        Changes++;
    }

    /// <summary>The messages wait until a page reads them, and are gone after that page.</summary>
    public HashValue ReadFlash()
    {
        if (_flash.Members.Count > 0)
        {
            (_shownFlash, _flash) =
                (new HashValue([.. _shownFlash?.Members ?? [], .. _flash.Members]), new HashValue());
        }

        Changes += _shownFlash is null ? 0 : 1;
        return _shownFlash ?? new HashValue();
    }

    public string ToJson() => Values.Hash(
        ("token", Secrets?.Token),
        ("id", Secrets?.SessionId),
        ("user", User?.Id),
        ("password", User?.Password),
        ("until", User?.Until),
        ("fields", Fields),
        ("flash", _flash)).Json();
}
