namespace FormKit.Validation.Lookups;

/// <summary>
/// The seam at which the HTTP package plugs in, for rules, API variables and a script's <c>fetch</c>.
/// </summary>
internal abstract class HttpGateway
{
    /// <summary>
    /// Sends through the address guard. It throws where there is no reply, or one past the size limit.
    /// </summary>
    public abstract Task<LookupReply> SendAsync(LookupRequest request, CancellationToken cancellationToken);
}
