using System.Text.RegularExpressions;
using FormKit.Http;

namespace FormKit.Sites;

/// <summary>Renders a site's API calls, and sends them through the address guard.</summary>
internal sealed partial class ApiCallSending(ApiCaller caller)
{
    /// <summary>Answers <c>api_call_send</c>.</summary>
    public async Task<Hash> SendAsync(Visit visit, Hash input)
    {
        long? seconds = input.Child("options").Value("timeout") as long?;
        ApiReply? reply = input.Child("api_call") is { } request
            ? await SendAsync(request, seconds, visit.Deadline).ConfigureAwait(false)
            : await SendAsync(
                visit,
                input.Child("template").Text("name") ?? throw new ArgumentException("Give a template or an api_call."),
                Values.Hash(("data", input.Value("data"))),
                seconds).ConfigureAwait(false);
        return Plain.ToHash(
            ("response", Describe(reply)),
            ("errors", reply?.Error is { } error ? [Plain.ToHash(("message", error))] : new List<object?>()));
    }

    /// <summary>Null if the template holds the call back.</summary>
    public async Task<ApiReply?> SendAsync(Visit visit, string name, HashValue variables, long? seconds = null)
    {
        SiteFile file = visit.Site.Get(AppFileKind.ApiCall, name);
        if (!await Trigger.FiresAsync(visit, file, variables).ConfigureAwait(false))
        {
            return null;
        }

        string key = file.Front.ContainsKey("headers") ? "headers" : "request_headers";
        var headers = (Hash)Values.Of(
            await file.RenderAsync(visit, key, variables, Escaping.Json)
                .ConfigureAwait(false) is not "null" and var json
                ? json
                : null)
            .AsHash().ToPlain()!;
        foreach (string header in file.Front.Child(key)?.Keys.AsEnumerable() ?? [])
        {
            headers[header] = await file.RenderAsync(visit, $"{key}.{header}", variables).ConfigureAwait(false);
        }

        string type = Plain.ToText(
            headers.FirstOrDefault(one => one.Key.Equals("Content-Type", StringComparison.OrdinalIgnoreCase)).Value);
        Escaping escaping = type.Contains("xml", StringComparison.Ordinal) ? Escaping.Html : Escaping.Json;
        escaping = type.Contains("urlencoded", StringComparison.Ordinal) ? Escaping.Url : escaping;
        Hash request = Plain.ToHash(
            ("url", await file.RenderAsync(visit, "to", variables, Escaping.Url).ConfigureAwait(false)),
            ("method", await file.RenderAsync(visit, "request_type", variables).ConfigureAwait(false)),
            ("headers", headers),
            ("body", (await visit.Rendering.RenderAsync(file.Body, escaping, variables).ConfigureAwait(false)).Trim()));
        ApiReply reply = await SendAsync(request, seconds, visit.Deadline).ConfigureAwait(false);
        await file.RenderAsync(
            visit, "callback", new HashValue(variables.Members) { ["response"] = Values.Of(Describe(reply)) })
            .ConfigureAwait(false);
        return reply;
    }

    private static Hash? Describe(ApiReply? reply) => reply?.Status is { } status
        ? Plain.ToHash(
            ("status", (long)status),
            ("body", reply.Body),
            ("headers", Plain.ToHash(reply.Headers.Select(one => (one.Key.ToLowerInvariant(), (object?)one.Value)))))
        : null;

    [GeneratedRegex(@"^[\w%][\w%.\[\]-]*=[^\n]*\z")]
    private static partial Regex FormBody();

    private async Task<ApiReply> SendAsync(Hash request, long? seconds, CancellationToken cancellationToken)
    {
        const long DefaultSeconds = 30;
        var headers = (request.Child("headers") ?? []).ToDictionary(one => one.Key, one => Plain.ToText(one.Value));

        // The caller reads such a value from the environment, and here it may be a visitor's text.
        if (headers.Values.Any(one => one.StartsWith("env:", StringComparison.Ordinal) || one.Any(char.IsControl)))
        {
            throw new ArgumentException(
                "A header's value may not begin with 'env:' or hold a line end. Keep secrets in constants.");
        }

        try
        {
            string? body = request.Text("body");
            if (FormBody().IsMatch(body ?? "")
                && !headers.Keys.Contains("Content-Type", StringComparer.OrdinalIgnoreCase))
            {
                // The default is JSON, which this cannot be. An OAuth provider's token address reads the type.
                headers["Content-Type"] = "application/x-www-form-urlencoded";
            }

            var call = new ApiCall
            {
                Url = (request.Text("url") ?? "").Replace("{", "%7B", StringComparison.Ordinal),
                Method = HttpMethod.Parse((request.Text("method") ?? "POST").ToUpperInvariant()),
                Headers = headers,
                Body = string.IsNullOrEmpty(body) ? null : _ => body,
                Timeout = TimeSpan.FromSeconds(seconds ?? DefaultSeconds),
            };
            return await caller.SendAsync(call, default, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception fault) when (fault is DefinitionException or FormatException)
        {
            throw new ArgumentException(fault.Message, fault);
        }
    }
}
