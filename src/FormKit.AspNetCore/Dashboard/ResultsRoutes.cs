using FormKit.AspNetCore.Access;
using FormKit.AspNetCore.Dashboard.Views;
using FormKit.AspNetCore.Rendering;
using FormKit.Flows;
using FormKit.Submissions.Summaries;

namespace FormKit.AspNetCore.Dashboard;

/// <summary>Serves a flow's summary and its table of answers.</summary>
internal static class ResultsRoutes
{
    public const string Summary = "/results";
    public const string Table = "/results/table";

    public static void Map(RouteGroupBuilder admin)
    {
        foreach ((string tail, Type page) in new[] { (Summary, typeof(ResultsPage)), (Table, typeof(ResultsTablePage)) })
        {
            admin.On("GET", "/flows/{flow}" + tail, context => ShowAsync(context, page, tail))
                .Guard(new AdminRequirement(AdminPermissions.SubmissionsView, IsPage: true));
        }
    }

    private static async Task<IResult> ShowAsync(HttpContext context, Type page, string tail)
    {
        IReadOnlyList<FlowRevision> all =
            await context.Get<Summarizer>().RevisionsAsync(context.Route("flow"), null, context.RequestAborted);
        FlowRevision[] chosen = [.. all.Where(one => one.Variant == (context.Query("variant") ?? one.Variant))];
        if (chosen.Length == 0)
        {
            throw Refusals.NotFound("No such flow or variant has been published.");
        }

        var visit = new AdminVisit(context);
        var scope = new ResultsScope(visit, tail, chosen, [.. all.Select(one => one.Variant).Distinct().Order()]);
        if (context.Query(ResultsFilterForm.Apply) is not null)
        {
            return new SeeOther(ResultsFilterForm.UrlOf(context, scope));
        }

        context.Features.Set(scope);
        return new View(page, visit);
    }
}
