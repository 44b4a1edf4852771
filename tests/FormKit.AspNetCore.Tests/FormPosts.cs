using System.Net;
using System.Text.RegularExpressions;

namespace FormKit.AspNetCore.Tests;

/// <summary>Fills in form pages as a browser without JavaScript does.</summary>
internal static class FormPosts
{
    public static Task<WebHost> StartAsync(string flow) => WebHost.StartAsync(kit => kit.AddFlow("f", flow));

    public static List<KeyValuePair<string, string>> HiddenIn(Reply page) =>
    [
        .. Regex.Matches(page.Text, "type=\"hidden\" name=\"(.*?)\" value=\"([^\"]*)\"")
            .Select(match => KeyValuePair.Create(match.Groups[1].Value, WebUtility.HtmlDecode(match.Groups[2].Value))),
    ];

    public static string Find(Reply page, string pattern) =>
        WebUtility.HtmlDecode(Regex.Match(page.Text, pattern).Groups[1].Value);

    public static Task<Reply> PostAsync(WebHost host, Reply page, params string[] typed) =>
        host.SendAsync(RouteOf(page), new FormUrlEncodedContent(FieldsOf(page, typed)));

    public static Task<Reply> PostFileAsync(WebHost host, Reply page, byte[] photo, string name, params string[] typed)
    {
        var body = new MultipartFormDataContent();
        FieldsOf(page, typed).ForEach(field => body.Add(new StringContent(field.Value), $"\"{field.Key}\""));
        body.Add(new ByteArrayContent(photo), "photo", name);
        return host.SendAsync(RouteOf(page), body);
    }

    /// <summary>Sends a step, and gives the page that it leads to.</summary>
    public static async Task<Reply> PassAsync(WebHost host, Reply page, params string[] typed) =>
        await host.SendAsync($"GET {(await PostAsync(host, page, typed)).Response.Headers.Location}");

    private static string RouteOf(Reply page) => $"POST {Find(page, "action=\"(.*?)\"")}";

    private static List<KeyValuePair<string, string>> FieldsOf(Reply page, string[] typed) =>
        [.. HiddenIn(page), .. typed.Select(one => KeyValuePair.Create(one.Split('=')[0], one.Split('=', 2)[1]))];
}
