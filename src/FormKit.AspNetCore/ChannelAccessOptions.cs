namespace FormKit.AspNetCore;

/// <summary>Who may open a connection to the channels.</summary>
public sealed class ChannelAccessOptions
{
    /// <summary>
    /// Origins whose pages may connect besides the host's own, such as <c>https://app.example.com</c>.
    /// </summary>
    public IList<string> AllowedOrigins { get; } = [];

    /// <summary>
    /// Whether a client must send ASP.NET's anti-forgery token as <c>?authenticity_token=</c>. The default is true.
    /// </summary>
    public bool RequireToken { get; set; } = true;

    internal static IEnumerable<string> FindProblems(ChannelAccessOptions options) =>
        options.AllowedOrigins.All(Requests.Origins.IsOrigin) ? [] : [$"AllowedOrigins {Requests.Origins.Rule}"];
}
