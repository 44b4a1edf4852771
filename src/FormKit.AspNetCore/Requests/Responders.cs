using System.Globalization;
using System.Security.Claims;
using FormKit.Flows;
using FormKit.Validation;

namespace FormKit.AspNetCore.Requests;

/// <summary>Tells who is answering, and in which language.</summary>
internal sealed class Responders(IOptions<WebOptions> options, IOptions<FormValidationOptions> validation)
{
    private const int MostLanguages = 10;

    private readonly CultureInfo _own = Languages.Find(options.Value.Language)!;

    public Responder Of(HttpContext context, Flow flow) => new()
    {
        Id = context.User.Identity?.IsAuthenticated == true
            ? context.User.FindFirstValue(ClaimTypes.NameIdentifier)
            : null,
        Culture = Choose(context, flow),
    };

    public CultureInfo CultureOf(string? name) => Languages.Find(name) ?? _own;

    // The first wish that the flow or the host has words for, so that numbers are read in the language that is shown.
    private CultureInfo Choose(HttpContext context, Flow flow)
    {
        string[] offered =
        [
            .. flow.Content.Translations?.Keys ?? [],
            .. validation.Value.Messages.All.Keys.Select(key => key.Culture).Where(name => name.Length > 0),
        ];
        if (offered.Length == 0)
        {
            return _own;
        }

        return context.Request.GetTypedHeaders().AcceptLanguage
            .Where(wish => wish.Quality != 0)
            .OrderByDescending(wish => wish.Quality ?? 1)
            .Take(MostLanguages)
            .Select(wish => wish.Value.ToString())
            .Prepend(context.Query("lang") ?? "")
            .Select(tag => Languages.Find(offered.Append(options.Value.Language)
                .Where(language => Languages.Covers(language, tag))
                .MaxBy(language => language.Length)))
            .FirstOrDefault(culture => culture is not null) ?? _own;
    }
}
