using System.Globalization;
using FormKit.AspNetCore.Rendering;
using FormKit.Flows;
using FormKit.Records;
using FormKit.Tenants;
using FormKit.Validation;
using FormKit.Validation.Pipeline;

namespace FormKit.AspNetCore.Pages;

/// <summary>The page that a form's route gives in place of the form, in the form's language.</summary>
/// <param name="status">The reply's status.</param>
/// <param name="reason">The reason in English. Other languages have one sentence for each status.</param>
internal sealed class FormRefusal(int status, string reason) : IResult
{
    public static readonly RefusalPage Page = new((status, reason) => new FormRefusal(status, reason));

    private string Key => status switch
    {
        StatusCodes.Status404NotFound => "page.problem_not_found",
        StatusCodes.Status413PayloadTooLarge => "page.problem_too_large",
        StatusCodes.Status429TooManyRequests => "page.problem_too_often",
        StatusCodes.Status503ServiceUnavailable => "page.problem_unavailable",
        _ => "page.problem_other",
    };

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        Flow? flow = await FindFlowAsync(httpContext);
        CultureInfo culture = httpContext.Get<Responders>().PageCulture(httpContext, flow);
        PageWords words = flow is null
            ? new(new RuleEnvironment(httpContext.Get<IOptions<FormValidationOptions>>().Value).Phrases, culture)
            : new(flow, culture);
        string text = words.Locale.Language.Name == "en" ? reason : words.Say(Key);
        var message = new Message(words.Say("page.problem"), text)
        {
            Language = words.Language,
            Direction = words.Direction,
        };
        var view = new View(typeof(Views.MessageDocument), message)
        {
            Status = status,
            EmbedOrigins = httpContext.Get<IOptions<WebOptions>>().Value.EmbedOrigins,
        };
        await view.ExecuteAsync(httpContext);
    }

    // Whatever was wrong with the request or the store may also keep the flow from being found.
    private static async Task<Flow?> FindFlowAsync(HttpContext context)
    {
        try
        {
            return context.Get<TenantContext>().Current is null || context.GetRouteValue("flow") is null
                ? null
                : (await context.LatestFlowAsync()).Flow;
        }
        catch (Exception error) when (error is BadHttpRequestException or StoreException)
        {
            return null;
        }
    }
}
