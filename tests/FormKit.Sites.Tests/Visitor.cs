using System.Text.RegularExpressions;

namespace FormKit.Sites.Tests;

/// <summary>
/// A client with cookies. A reply reads as its trimmed body, after its status if that is not 200, or as a redirect's
/// status and target.
/// </summary>
internal sealed partial class Visitor(Uri address) : IDisposable
{
    public System.Net.CookieContainer Cookies { get; } = new();

    public HttpClient Client => field ??=
        new(new HttpClientHandler { AllowAutoRedirect = false, UseProxy = false, CookieContainer = Cookies })
        {
            BaseAddress = address,
        };

    public static IEnumerable<(string, string)> HiddenFields(string page) =>
        Hidden().Matches(page).Select(match => (match.Groups[1].Value, match.Groups[2].Value));

    public Task<string> GetAsync(string path) => SendAsync(new HttpRequestMessage(HttpMethod.Get, path));

    public Task<string> PostAsync(string path, params IEnumerable<(string Name, string Value)> fields) =>
        SendAsync(new HttpRequestMessage(HttpMethod.Post, path)
        {
            Content = new FormUrlEncodedContent(fields.Select(field => KeyValuePair.Create(field.Name, field.Value))),
        });

    /// <summary>Loads a page, and posts its last form.</summary>
    public async Task<string> SubmitAsync(string path, params IEnumerable<(string Name, string Value)> fields) =>
        await PostAsync(path, [.. HiddenFields(await GetAsync(path)), .. fields]);

    public async Task<string> SendAsync(HttpRequestMessage request)
    {
        using (request)
        {
            using HttpResponseMessage reply = await Client.SendAsync(request);
            string body = (await reply.Content.ReadAsStringAsync()).Trim();
            return (int)reply.StatusCode == 200
                ? body
                : $"{(int)reply.StatusCode} {reply.Headers.Location?.OriginalString ?? body}";
        }
    }

    public async Task<System.Net.WebSockets.ClientWebSocket> ConnectAsync(string path)
    {
        var socket = new System.Net.WebSockets.ClientWebSocket();
        await socket.ConnectAsync(new Uri($"ws://{address.Authority}{path}"), Client, CancellationToken.None);
        return socket;
    }

    public void Dispose() => Client.Dispose();

    [GeneratedRegex("type=\"hidden\" name=\"([^\"]*)\" value=\"([^\"]*)\"")]
    private static partial Regex Hidden();
}
