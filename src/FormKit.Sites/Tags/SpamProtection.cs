using System.Globalization;
using System.Xml.Linq;
using FormKit.AspNetCore;
using FormKit.AspNetCore.HumanChecks;
using FormKit.AspNetCore.Pages;
using FormKit.AspNetCore.Rendering;
using FormKit.AspNetCore.Requests;
using FormKit.Validation.Wording;
using Microsoft.AspNetCore.Http;

namespace FormKit.Sites;

/// <summary>Puts the host's human check in the place of whichever captcha an app names.</summary>
internal sealed class SpamProtection(HumanCheck check)
{
    private const string Script = "human-check.js";
    private const string Root = "/_formkit";
    private const string ChallengePath = $"{Root}/challenge";

    // A challenge is for one flow, and no flow can have this name.
    private const string Purpose = "/site";

    public string? HCaptchaSiteKey => check.Widget is { GlobalName: "hcaptcha" } widget ? widget.SiteKey : null;

    public static Step ReadTag(Markup markup, TemplateParser parser)
    {
        foreach (string option in markup.Arguments().Named.Names.Where(name => name != "action"))
        {
            parser.Source.Warnings.Add(
                (markup.Token.Start, $"'spam_protection' shows the host's human check, and ignores '{option}'."));
        }

        return new Step(rendering => rendering.Sink.Write(rendering.Visit.Services.Spam.Control(rendering.Visit)));
    }

    /// <summary>Null unless the request is for the script or a challenge.</summary>
    public async Task<IResult?> ServeAsync(HttpContext http)
    {
        switch (http.Request.Path.Value)
        {
            case $"{Root}/assets/{Script}":
                return await StaticAssets.SendAsync(http, Script).ConfigureAwait(false);
            case ChallengePath when check is ProofOfWork work:
                http.Response.Headers.CacheControl = "no-store";
                return WebJson.Reply(await work.IssueAsync(Purpose, http.RequestAborted).ConfigureAwait(false));
            default:
                return null;
        }
    }

    public async Task<bool> PassesAsync(Visit visit, FluidValue parameters)
    {
        string token = parameters.At(check.Widget?.Field ?? ProofOfWork.Field).Text();
        if (!visit.Rendering.Proofs.TryGetValue(token, out bool passes)
            && token.Length is > 0 and <= HumanGate.LongestProof)
        {
            var proof = new HumanProof
            {
                Token = token,
                Flow = Purpose,
                Address = visit.Request is null ? null : ClientAddress.Of(visit.Request.HttpContext),
            };
            passes = visit.Rendering.Proofs[token] =
                await check.VerifyAsync(proof, visit.Deadline).ConfigureAwait(false);
        }

        return passes;
    }

    /// <summary>Why a form refuses this post, if it has <c>spam_protection</c> and the proof does not pass.</summary>
    public async Task<string?> RefusalAsync(Visit visit, SiteFile form) =>
        form.Front.Value("spam_protection") is null or "" or false
        || await PassesAsync(visit, visit.Params).ConfigureAwait(false)
            ? null
            : Say(visit, HumanGate.Notice);

    private static string Say(Visit visit, string key)
    {
        try
        {
            return new PageWords(new Phrasebook(), CultureInfo.GetCultureInfo(visit.Language)).Say(key);
        }
        catch (CultureNotFoundException)
        {
            return new PageWords(new Phrasebook(), CultureInfo.InvariantCulture).Say(key);
        }
    }

    private static XElement Element(string name, params (string Name, string? Value)[] attributes) => new(
        name, attributes.Where(one => one.Value is not null).Select(one => new XAttribute(one.Name, one.Value!)), "");

    private string Control(Visit visit)
    {
        HumanCheckWidget? widget = check.Widget;
        string pathBase = $"{visit.Request?.PathBase}";
        XElement control = Element(
            "div",
            ("data-fk-human", ""),
            ("data-challenge", widget is null ? pathBase + ChallengePath : null),
            ("data-script", widget?.Script.AbsoluteUri),
            ("data-global", widget?.GlobalName),
            ("data-site-key", widget?.SiteKey),
            ("data-working", Say(visit, "page.human_working")),
            ("data-failed", Say(visit, "page.human_failed")),
            ("data-insecure", Say(visit, "page.human_needs_https")));
        control.Add(
            widget is null
                ? new XElement("input", Element("input", ("type", "hidden"), ("name", ProofOfWork.Field), ("value", ""))
                    .Attributes())
                : Element("div", ("data-widget", "")),
            Element("p", ("role", "status")),
            Element("script", ("type", "module"), ("src", StaticAssets.Url(pathBase + Root, Script))));
        return control.ToString(SaveOptions.DisableFormatting);
    }
}
