using FormKit.Flows;

namespace FormKit.AspNetCore;

/// <summary>How FormKit behaves on the web.</summary>
public sealed class WebOptions
{
    /// <summary>
    /// The key that may do every admin action, sent as <c>X-API-KEY</c> or typed into the dashboard. With neither this
    /// nor <see cref="AdminPolicy"/>, which is the default, admin routes refuse everyone. A key of fewer than 20
    /// characters is warned of at start-up.
    /// </summary>
    public string? ApiKey { get; set; }

    /// <summary>
    /// The name of the host's authorization policy that admins must meet. Where the host has declared roles, each
    /// action also needs its permission. It opens only the default tenant.
    /// </summary>
    public string? AdminPolicy { get; set; }

    /// <summary>
    /// The name of the policy for a tenant's administrators, which must include <c>RequireTenant</c>. It never opens the
    /// default tenant. None by default.
    /// </summary>
    public string? TenantAdminPolicy { get; set; }

    /// <summary>
    /// The name of the policy for those who, as <see cref="ApiKey"/> does, open every tenant and create and erase them.
    /// None by default.
    /// </summary>
    public string? HostAdminPolicy { get; set; }

    /// <summary>
    /// The claim that holds a signed-in user's id, such as <c>oid</c>. The id becomes the responder's. The default is
    /// the name identifier, or else <c>sub</c>.
    /// </summary>
    public string? UserIdClaim { get; set; }

    /// <summary>
    /// The name of the host's rate limiting policy for responders' routes and signing in, for a host that wants more
    /// than <c>AddRateLimit</c> gives. None by default.
    /// </summary>
    public string? RateLimitPolicy { get; set; }

    /// <summary>The name of the host's CORS policy for the responder API. None by default.</summary>
    public string? CorsPolicy { get; set; }

    /// <summary>
    /// The host's root as other systems reach it, for file links in webhooks. The default is the address that the
    /// server listens on; a request's own Host header is never trusted for this.
    /// </summary>
    public Uri? PublicUrl { get; set; }

    /// <summary>
    /// The language of flows that name none: that of their messages and page words, and by which typed numbers are read.
    /// The default is <c>en</c>.
    /// </summary>
    public string Language { get; set; } = "en";

    /// <summary>
    /// The path of a stylesheet on this host that form pages load after their own, to set its variables.
    /// </summary>
    public string? Stylesheet { get; set; }

    /// <summary>
    /// The origins, such as <c>https://stats.example.com</c>, that <see cref="PageHooks.HeadScripts"/> may load from
    /// and connect to. None by default.
    /// </summary>
    public IList<string> TrustedOrigins { get; } = [];

    /// <summary>
    /// The origins of other sites, such as <c>https://www.example.com</c>, that may embed forms. None by default.
    /// </summary>
    public IList<string> EmbedOrigins { get; } = [];

    /// <summary>The path of a TrueType font for PDFs. The default is a common system font.</summary>
    public string? PdfFont { get; set; }

    /// <summary>The largest file that the admin API imports. The default is 100 MB.</summary>
    public long MaxImportBytes { get; set; } = 100 * 1024 * 1024;

    /// <summary>Where uploads go, and their limits.</summary>
    public UploadOptions Uploads { get; } = new();

    internal Dictionary<QuestionType, Type> Components { get; } = [];

    internal static IEnumerable<string> FindProblems(WebOptions options)
    {
        (bool IsWrong, string Mend)[] checks =
        [
            (options.ApiKey is { } key && (key.Length == 0 || key != key.Trim()),
                "ApiKey must not be blank, or start or end with a space. Leave it null for no key."),
            (options.UserIdClaim is { } claim && string.IsNullOrWhiteSpace(claim),
                "UserIdClaim must name a claim, such as oid. Leave it null for the name identifier or sub."),
            (options.PublicUrl is { IsAbsoluteUri: false } or { Scheme: not ("http" or "https") },
                "PublicUrl must be a whole address, such as https://forms.example.com."),
            (Languages.Find(options.Language) is null, "Language must name a culture, such as en or de-CH."),
            (options.Stylesheet is { } path && !LocalPath.IsSafe(path),
                "Stylesheet must be a path on this host, such as /theme.css."),
            (!options.TrustedOrigins.All(Requests.Origins.IsOrigin), $"TrustedOrigins {Requests.Origins.Rule}"),
            (!options.EmbedOrigins.All(Requests.Origins.IsOrigin), $"EmbedOrigins {Requests.Origins.Rule}"),
            (options.PdfFont is { } font && !File.Exists(font), "PdfFont must be the path of a .ttf file."),
            (options.MaxImportBytes < 1, "MaxImportBytes must be positive."),
            (string.IsNullOrWhiteSpace(options.Uploads.Folder), "Uploads.Folder must name a folder."),
            (
                options.Uploads.MaxFileBytes is < 1 or > UploadOptions.LargestFile,
                "Uploads.MaxFileBytes must be from 1 byte to 1 TB."),
            (options.Uploads.MaxFiles is < 1 or > 1000, "Uploads.MaxFiles must be from 1 to 1,000."),
            (
                !IsWithinAYear(options.Uploads.LinkLifetime),
                "Uploads.LinkLifetime must be positive, and a year at most."),
            (!IsWithinAYear(options.Uploads.OrphanAfter), "Uploads.OrphanAfter must be positive, and a year at most."),
        ];
        return checks.Where(check => check.IsWrong).Select(check => check.Mend);
    }

    private static bool IsWithinAYear(TimeSpan span) => span > TimeSpan.Zero && span <= TimeSpan.FromDays(365);
}
