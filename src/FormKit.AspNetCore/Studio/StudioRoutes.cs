using System.Net;
using FormKit.AspNetCore.Access;
using FormKit.AspNetCore.Admin;
using FormKit.AspNetCore.Dashboard;
using FormKit.Flows;
using FormKit.Tenants;
using FormKit.Validation.Wording;
using QRCoder;
using static FormKit.AspNetCore.AdminPermissions;

namespace FormKit.AspNetCore.Studio;

/// <summary>What the builder's page loads, besides the admin actions.</summary>
internal static class StudioRoutes
{
    private const int PixelsPerModule = 12;

    public static void Map(RouteGroupBuilder admin)
    {
        admin.On("GET", "/flows/{flow}/build/setup", SetUpAsync).RequireFormKitAdmin(FlowsManage);
        admin.On("GET", "/flows/{flow}/qr", SendCodeAsync).Guard(new AdminRequirement(FlowsView, IsPage: true));
    }

    /// <summary>Refuses a caller who may change flows but not read them, since the builder does both.</summary>
    public static void RequireReading(HttpContext context)
    {
        if (!AdminCaller.Of(context).Can(FlowsView))
        {
            throw new BadHttpRequestException(
                $"This also needs the permission '{FlowsView}'.", StatusCodes.Status403Forbidden);
        }
    }

    private static async Task<IResult> SetUpAsync(HttpContext context)
    {
        RequireReading(context);
        var visit = new AdminVisit(context);
        DraftOperations.DraftReply? draft = await DraftOperations.FindAsync(context);
        FlowRevision? last = await context.Get<FlowCatalog>()
            .FindLastAsync(context.Route("flow"), context.Variant(), context.RequestAborted);
        IReadOnlyList<ValidatorVersion> validators = visit.Caller.Can(ValidatorsView)
            ? await context.Get<ValidatorCatalog>().ListAsync(context.RequestAborted)
            : [];
        return WebJson.Reply(new
        {
            Name = context.Route("flow"),
            Variant = context.Variant(),
            Draft = draft ?? (last is null ? throw Refusals.NotFound("There is no such flow or draft.") : null),
            Published = last is null ? null : RevisionReply.Whole(last),
            Types = QuestionTypes.Offered.Select(type => new
            {
                Name = type.Name(),
                Names = type.Names(),
                Title = type.Title(),
                Family = type.Family(),
                HasAnswer = type.HasAnswer(),
                HasChoices = type.HasChoices(),
                HasQuestions = type.HasQuestions(),
                Options = type.Options(),
                Rules = type.Rules(),
            }),
            Validators = validators.Select(one => one.Name),
            EmailTemplates = context.RequestServices.GetService<EmailTemplateCheck>()
                ?.ListUsable(visit.Tenant is null ? null : context.Get<IOptions<TenantOptions>>().Value) ?? [],
            Languages = BuiltInLanguage.All.Select(one => one.Name),
            Links = LinksOf(visit, last),
        });
    }

    private static Dictionary<string, string?> LinksOf(AdminVisit visit, FlowRevision? flow)
    {
        string? With(string permission, string path) => visit.Caller.Can(permission) ? visit.Url(path) : null;

        Dictionary<string, string?> links = new()
        {
            ["back"] = visit.Url("/flows"),
            ["newEndpoint"] = With(WebhooksManage, "/new-endpoint"),
            ["newValidator"] = With(ValidatorsManage, "/new-validator"),
            ["results"] = flow is null ? null : With(SubmissionsView, AdminVisit.PathOf(flow, "/results")),
        };
        if (flow is not null && WholeUrlOf(visit, flow) is { } form)
        {
            IList<string> sites = visit.Context.Get<IOptions<WebOptions>>().Value.EmbedOrigins;
            string script = $"{form[..form.LastIndexOf("/forms/", StringComparison.Ordinal)]}/embed.js";
            string variant = flow.Variant == FlowCatalog.DefaultVariant ? "" : Attribute("data-variant", flow.Variant);
            links["form"] = form;
            links["qr"] = visit.Url(AdminVisit.PathOf(flow, "/qr"));
            links["embed"] = $"<script{Attribute("src", script)}{Attribute("data-flow", flow.Name)}{variant}></script>";
            links["embedNote"] = sites.Count == 0
                ? "Another site can show the form once the host has allowed it in EmbedOrigins."
                : $"These sites can show the form: {string.Join(", ", sites)}.";
        }

        return links;
    }

    private static string Attribute(string name, string value) => $" {name}=\"{WebUtility.HtmlEncode(value)}\"";

    // The request's own host is safe here, since only the administrator who sent it sees the result.
    private static string? WholeUrlOf(AdminVisit visit, FlowRevision flow)
    {
        HttpRequest request = visit.Context.Request;
        string root = visit.Context.Get<IOptions<WebOptions>>().Value.PublicUrl?.AbsoluteUri.TrimEnd('/')
            ?? $"{request.Scheme}://{request.Host}{request.PathBase}";
        return visit.FormUrl(flow) is { } path ? root + path[$"{request.PathBase}".Length..] : null;
    }

    private static async Task<IResult> SendCodeAsync(HttpContext context)
    {
        string url = WholeUrlOf(new AdminVisit(context), await context.LatestFlowAsync())
            ?? throw Refusals.NotFound("This host serves no form pages.");
        return Results.Bytes(
            PngByteQRCodeHelper.GetQRCode(url, QRCodeGenerator.ECCLevel.M, PixelsPerModule), "image/png");
    }
}
