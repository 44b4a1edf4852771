namespace FormKit.Sites;

/// <summary>
/// What a cached render sees instead of the visitor's token and session id. They are new for each render, so nobody
/// can plant one, and a filter that disguises one spoils it rather than leaks the real one.
/// </summary>
internal sealed class StandIns
{
    public string Token { get; } = Session.NewSecret();

    public string SessionId { get; } = Session.NewSecret();

    public bool OccurIn(string text) =>
        text.Contains(Token, StringComparison.Ordinal) || text.Contains(SessionId, StringComparison.Ordinal);

    /// <summary>Also takes out the values that were read before the cached part began.</summary>
    public string Hide(string text, Visit visit) => visit.Secrets.Aggregate(text, (hidden, secrets) => hidden
        .Replace(secrets.Token, Token, StringComparison.Ordinal)
            .Replace(secrets.SessionId, SessionId, StringComparison.Ordinal));

    public string Fill(string text, Visit visit) => text
        .Replace(Token, visit.Token, StringComparison.Ordinal)
            .Replace(SessionId, visit.SessionId, StringComparison.Ordinal);
}
