using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using FormKit.AspNetCore.Access;
using FormKit.Flows;
using FormKit.Submissions;
using FormKit.Validation;

namespace FormKit.AspNetCore.Requests;

/// <summary>Tells who is answering, and in which language.</summary>
internal sealed class Responders(IOptions<WebOptions> options, IOptions<FormValidationOptions> validation)
{
    private const int MostLanguages = 10;

    // The middle of a version 8 UUID, by which a made-up id is told from a user's.
    private const string MadeUpMark = "-8f04-8b17-";

    private readonly CultureInfo _own = Languages.Find(options.Value.Language)!;

    public static string? UserOf(HttpContext context) => context.Get<UserIds>().Of(context.User);

    /// <summary>An id for a visitor who is not signed in.</summary>
    public static string MakeUp(string seed)
    {
        string hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(seed)));
        return $"{hash[..8]}-{hash[8..12]}{MadeUpMark}{hash[12..24]}";
    }

    /// <summary>A token opens its submission, except to a user who is signed in as someone else.</summary>
    public static bool MayOpen(HttpContext context, Submission submission) =>
        UserOf(context) is not { } user
        || submission.ResponderId == user
        || submission.ResponderId == submission.Id
        || submission.ResponderId.Contains(MadeUpMark, StringComparison.Ordinal);

    /// <summary>The caller of the API, who may also ask for a language in which only the host has messages.</summary>
    public Responder Of(HttpContext context, Flow flow) => new()
    {
        Id = UserOf(context),
        Culture = Choose(context, flow, validation.Value.Messages.All.Keys.Select(key => key.Culture)),
    };

    /// <summary>A page is only shown in a language that the flow's labels are in, so that it never mixes two.</summary>
    public CultureInfo PageCulture(HttpContext context, Flow? flow) => flow is null ? _own : Choose(context, flow, []);

    public CultureInfo CultureOf(string? name, Flow flow) =>
        Languages.Find(name) ?? (flow.Content.Language is { } own ? Languages.Nearest(own) : _own);

    // The first wish that there are words for, so that numbers are read in the language that is shown.
    private CultureInfo Choose(HttpContext context, Flow flow, IEnumerable<string> alsoOffered)
    {
        CultureInfo own = CultureOf(null, flow);
        string[] others = [.. flow.Content.Translations?.Keys ?? [], .. alsoOffered.Where(name => name.Length > 0)];
        if (others.Length == 0)
        {
            return own;
        }

        string[] offered = [flow.Content.Language ?? options.Value.Language, .. others];
        return context.Request.GetTypedHeaders().AcceptLanguage
            .Where(wish => wish.Quality != 0)
            .OrderByDescending(wish => wish.Quality ?? 1)
            .Take(MostLanguages)
            .Select(wish => wish.Value.ToString())
            .Prepend(context.Request.Query["lang"].LastOrDefault() ?? "")
            .Select(wish => Languages.Find(Languages.Match(offered, wish)))
            .FirstOrDefault(culture => culture is not null) ?? own;
    }
}
