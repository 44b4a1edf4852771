using FormKit.Records;
using Microsoft.AspNetCore.Http;

namespace FormKit.Sites;

/// <summary>One request, job or channel message: who it is for, and what its templates have done so far.</summary>
internal sealed class Visit(SiteServices services, Session session, HashValue parameters, HttpRequest? request)
    : IDisposable
{
    private CancellationTokenSource? _deadline;
    private Task<TableRecord?>? _user;

    public SiteServices Services => services;

    public Site Site => services.Site;

    public Session Session => session;

    public HashValue Params => parameters;

    /// <summary>Null in a job.</summary>
    public HttpRequest? Request => request;

    /// <summary>The scheme and host of the request or, in a job, of the one that queued it.</summary>
    public string Origin { get; init; } = request is null ? "" : $"{request.Scheme}://{request.Host}";

    public TimeSpan TimeLimit { get; init; } = services.Options.RenderTimeout;

    /// <summary>A visitor who leaves does not cancel a page, which may be halfway through its writes.</summary>
    public CancellationToken Deadline => (_deadline ??= new CancellationTokenSource(TimeLimit)).Token;

    public Rendering Rendering => field ??= new Rendering(this);

    public Page? Page { get; set; }

    public string Language { get; set; } =
        parameters["language"].Text() is var asked && services.Site.Translations.Has(asked)
            ? asked
            : Translations.DefaultLanguage;

    public Reply Reply { get; } = new();

    public HashValue Exports { get; } = new();

    /// <summary>What <c>content_for</c> has collected.</summary>
    public Dictionary<string, string> Sections { get; set; } = [];

    /// <summary>The form that was posted and refused, for its page to show again.</summary>
    public FormState? Refused { get; set; }

    public bool IsWritingEmail { get; set; }

    /// <summary>Null until they are read, and again when one changes.</summary>
    public HashValue? Constants { get; set; }

    /// <summary>One for each cached part that is being rendered.</summary>
    public Stack<StandIns> StandIns { get; } = new();

    public string Token => StandIns.TryPeek(out StandIns? standIns) ? standIns.Token : session.EnsureSecrets().Token;

    public string SessionId =>
        StandIns.TryPeek(out StandIns? standIns) ? standIns.SessionId : session.EnsureSecrets().SessionId;

    /// <summary>Every pair that this visit's templates may have seen.</summary>
    public IEnumerable<(string Token, string SessionId)> Secrets =>
        StandIns.Select(one => (one.Token, one.SessionId)).Concat(session.Secrets is { } own ? [own] : []);

    /// <summary>Null also once the user is deleted, their password changes or their time is up.</summary>
    public Task<TableRecord?> UserAsync() => _user ??= FindUserAsync();

    public async ValueTask<FluidValue> DescribeUserAsync() => await UserAsync().ConfigureAwait(false) is { } user
        ? Values.Hash(
            ("id", user.Id),
            ("email", user.GetString("email")),
            ("first_name", user.GetString("first_name")),
            ("last_name", user.GetString("last_name")),
            ("name", PropertyReading.UserName(user)),
            ("slug", user.GetString("slug") ?? user.Id.ToString()),
            ("external_id", user.ExternalId),
            ("properties", PropertyReading.All(user)))
        : NilValue.Instance;

    public async ValueTask<HashValue> ConstantsAsync() => Constants ??= Values.Hash(
        (await services.Variables.ListAsync(Deadline).ConfigureAwait(false))
            .Select(one => (one.Key, Plain.From(one.Value))));

    public async Task SignInAsync(RecordId user, TimeSpan? lifetime = null)
    {
        long password = await services.Passwords.VersionAsync(user, Deadline).ConfigureAwait(false);
        session.SetUser((user.ToString(), password, (services.Time.GetUtcNow() + lifetime)?.ToUnixTimeSeconds()));
        _user = null;
    }

    /// <summary>Signs in the user with this email and password, if there is one.</summary>
    public async Task<TableRecord?> SignInAsync(string email, string password)
    {
        TableRecord? user = await services.Records.From(TableDefinition.Users)
            .Where(Field.Of("email").IgnoringCase().Is(email.Trim())).FirstOrDefaultAsync(Deadline)
                .ConfigureAwait(false);
        if (!await services.Passwords.VerifyAsync(user, password, Deadline).ConfigureAwait(false))
        {
            return null;
        }

        await SignInAsync(user!.Id).ConfigureAwait(false);
        return user;
    }

    public void SignOut()
    {
        session.SetUser(null);
        _user = null;
    }

    /// <summary>Also ends the visit when the token is cancelled.</summary>
    public void StopWith(CancellationToken cancellationToken)
    {
        _deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        _deadline.CancelAfter(TimeLimit);
    }

    public void Dispose() => _deadline?.Dispose();

    private async Task<TableRecord?> FindUserAsync()
    {
        if (session.User is not var (text, password, until) || until <= services.Time.GetUtcNow().ToUnixTimeSeconds())
        {
            return null;
        }

        RecordId id = RecordInput.Id(text);
        return await services.Passwords.VersionAsync(id, Deadline).ConfigureAwait(false) == password
            ? await services.Records.FindAsync(TableDefinition.Users, id, Deadline).ConfigureAwait(false)
            : null;
    }
}
