using System.CommandLine;
using System.Security.Cryptography;
using FormKit.Flows;

namespace FormKit.Cli.Serving;

/// <summary><c>formkit serve</c>.</summary>
internal sealed class ServeCommand : Command
{
    private const string KeyVariable = "FORMKIT_API_KEY";
    private const int MostPosts = 1_000_000;

    private readonly Terminal _terminal;
    private readonly Argument<string> _folder = new("DIR") { Description = "The project folder." };
    private readonly DatabaseOption _database = new();
    private readonly Option<string[]> _hosts = RuleHost.AllowHostOption();
    private readonly Option<string[]> _tenantHosts = new("--allow-tenant-host")
    {
        HelpName = "HOST",
        Description = "Admits a private or plain-HTTP target for what tenants save. Repeat it for more.",
    };

    private readonly Option<string> _urls = new("--urls")
    {
        HelpName = "URLS",
        Description = "Where to listen. Separate several with ';'.",
        DefaultValueFactory = _ => "http://localhost:5000",
    };

    private readonly Option<string> _publicUrl = new("--public-url")
    {
        HelpName = "URL",
        Description = "The address at which other systems reach this server, for file links in webhooks.",
    };

    private readonly Option<string[]> _embedOrigins = new("--embed-origin")
    {
        HelpName = "ORIGIN",
        Description = "Lets a site such as https://www.example.com embed the forms. Repeat it for more.",
    };

    private readonly Option<int?> _rateLimit = new("--rate-limit")
    {
        HelpName = "N",
        Description = "The most posts a minute that forms take from one address. The default is no limit.",
    };

    private readonly Option<bool> _behindProxy = new("--behind-proxy")
    {
        Description = "Believes X-Forwarded-For and X-Forwarded-Proto. Let only the proxy reach the server.",
    };

    public ServeCommand(Terminal terminal)
        : base("serve", $"Serves a project folder, and reloads it as it changes. The admin key is {KeyVariable}.")
    {
        _terminal = terminal with { Error = TextWriter.Synchronized(terminal.Error) };
        Add(_folder);
        Add(_database);
        Add(_urls);
        Add(_hosts);
        Add(_tenantHosts);
        Add(_publicUrl);
        Add(_embedOrigins);
        Add(_rateLimit);
        Add(_behindProxy);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken stopping)
    {
        string? key = Environment.GetEnvironmentVariable(KeyVariable)?.Trim() is { Length: > 0 } set ? set : null;
        var settings = new ServeSettings
        {
            Folder = Path.GetFullPath(parsed.GetRequiredValue(_folder)),
            Database = parsed.GetValue(_database),
            AllowedHosts = parsed.GetValue(_hosts) ?? [],
            AllowedTenantHosts = parsed.GetValue(_tenantHosts) ?? [],
            EmbedOrigins = [.. (parsed.GetValue(_embedOrigins) ?? []).Select(ReadOrigin)],
            ApiKey = key ?? RandomNumberGenerator.GetHexString(40, lowercase: true),
            PublicUrl = parsed.GetValue(_publicUrl) is { } url ? ReadUrl(url) : null,
            RateLimit = parsed.GetValue(_rateLimit) is var limit and (null or (>= 1 and <= MostPosts))
                ? limit
                : throw new UsageException("--rate-limit must be from 1 to 1,000,000 posts a minute."),
            IsBehindProxy = parsed.GetValue(_behindProxy),
            Terminal = _terminal,
        };
        await using var server = new ReloadingServer(settings, parsed.GetRequiredValue(_urls));
        if (!await server.StartAsync(stopping))
        {
            return ExitCode.Invalid;
        }

        if (settings.RateLimit is null
            && (server.IsPublic || settings.IsBehindProxy || settings.PublicUrl is { IsLoopback: false }))
        {
            await _terminal.Error.WriteLineAsync(
                "Others can reach these forms, and there is no rate limit, so anyone can fill the store. "
                + "Add --rate-limit 60.");
        }

        string root = server.Address + ServedApp.Prefix;
        await _terminal.Out.WriteLineAsync($"Serving {settings.Folder} at {server.Address}");
        foreach ((string Name, string Variant) flow in server.Flows.Open)
        {
            string query =
                flow.Variant == FlowCatalog.DefaultVariant ? "" : $"?variant={Uri.EscapeDataString(flow.Variant)}";
            string note = server.Flows.HasFile(flow) ? "" : "  (has no file; retire it in the dashboard)";
            await _terminal.Out.WriteLineAsync(
                $"  Form       {root}/forms/{Uri.EscapeDataString(flow.Name)}{query}{note}");
        }

        await _terminal.Out.WriteLineAsync(
            $"  Dashboard  {root}/admin{(key is null ? $"/sign-in?key={settings.ApiKey}" : "")}");
        await _terminal.Out.FlushAsync(CancellationToken.None);
        await server.WatchAsync(stopping);
        return ExitCode.Fine;
    }

    private static string ReadOrigin(string text) => Uri.TryCreate(text, UriKind.Absolute, out Uri? url)
        && url is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "", Fragment: "" }
        ? url.GetLeftPart(UriPartial.Authority)
        : throw new UsageException("--embed-origin must be a scheme and a host only, such as https://www.example.com.");

    private static Uri ReadUrl(string text) => Uri.TryCreate(text, UriKind.Absolute, out Uri? url)
        && url.Scheme is "http" or "https"
        ? url
        : throw new UsageException("--public-url must be a whole address, such as https://forms.example.com.");
}
