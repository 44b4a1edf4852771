using System.Globalization;
using FormKit.Administration;
using FormKit.AspNetCore.Rendering;
using FormKit.Flows;
using FormKit.Submissions;
using FormKit.Tenants;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.JSInterop;

namespace FormKit.AspNetCore.Pages;

/// <summary>
/// A form in a Blazor circuit. It is an empty element that a script fills from the form routes, so steps, uploads, rate
/// limits and human checks go the same way as on FormKit's own pages, and a render never touches what is being typed.
/// </summary>
internal sealed class InteractiveForm : ComponentBase, IDisposable
{
    private readonly HashSet<string> _reported = [];
    private DotNetObjectReference<InteractiveForm>? _self;
    private ElementReference _element;
    private Source? _wanted;
    private Source? _shown;

    [Parameter]
    public string Flow { get; set; } = "";

    [Parameter]
    public string? Variant { get; set; }

    [Parameter]
    public string? Tenant { get; set; }

    [Parameter]
    public EventCallback<Submission> OnSubmitted { get; set; }

    [Inject]
    private IServiceProvider Services { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private IJSRuntime Script { get; set; } = null!;

    /// <summary>
    /// The browser only gives the token. Whether that was sent, and with which answers, the store says.
    /// </summary>
    [JSInvokable]
    public async Task ReportSentAsync(string token)
    {
        using TenantScope scope = (await FindTenantAsync()).Enter();
        if (await Services.GetRequiredService<FormSessions>().ResumeAsync(token ?? "") is
            { IsFinished: true, Submission: { } sent }
            && sent.Flow == Flow
            && _reported.Add(sent.Id))
        {
            try
            {
                await OnSubmitted.InvokeAsync(sent);
            }
            catch (Exception error)
            {
                // Otherwise the host's exception would only reach the browser's console.
                await DispatchExceptionAsync(error);
            }
        }
    }

    public void Dispose() => _self?.Dispose();

    protected override async Task OnParametersSetAsync()
    {
        using TenantScope scope = (await FindTenantAsync()).Enter();
        FlowRevision revision =
            await Services.GetRequiredService<FlowCatalog>().GetAsync(Flow, Variant, CancellationToken.None);

        // The base address ends in the path base, which a circuit knows in no other way.
        string root = new Uri(Navigation.BaseUri).AbsolutePath.TrimEnd('/') + FormRoutes.FindRoot(Services);
        string[] passed = ["lang", .. revision.Content.Variables?.External?.Keys ?? []];
        string url = QueryHelpers.AddQueryString(
            $"{root}/forms/{Uri.EscapeDataString(revision.Name)}",
            QueryHelpers.ParseQuery(new Uri(Navigation.Uri).Query)
                .Where(one => passed.Contains(one.Key, StringComparer.OrdinalIgnoreCase))
                .Append(new("variant", revision.Variant))
                .Append(new(PageFields.Mode, nameof(PageMode.Inline))));
        CultureInfo culture = Services.GetRequiredService<Responders>().CultureOf(null, revision.Flow);
        _wanted = new Source(
            root,
            url,
            revision.Content.HumanCheck == true,
            new PageWords(revision.Flow, culture).Say("page.problem_unavailable"));
    }

    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        if (_wanted is null)
        {
            return;
        }

        builder.OpenElement(0, "link");
        builder.AddAttribute(1, "rel", "stylesheet");
        builder.AddAttribute(2, "href", StaticAssets.Url(_wanted.Root, "form.css"));
        builder.CloseElement();
        builder.OpenElement(3, "div");
        builder.AddAttribute(4, "class", "fk");
        builder.AddElementReferenceCapture(5, element => _element = element);
        builder.CloseElement();
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (_wanted is not { } source || source == _shown)
        {
            return;
        }

        _shown = source;
        string[] scripts = ["form.js", "controls.js", .. source.HasHumanCheck ? ["human-check.js"] : (string[])[]];
        try
        {
            await using var module = await Script.InvokeAsync<IJSObjectReference>(
                "import", StaticAssets.Url(source.Root, "in-place.js"));
            await module.InvokeVoidAsync(
                "mount",
                _element,
                new { source.Url, source.Failure, Scripts = scripts.Select(one => StaticAssets.Url(source.Root, one)) },
                _self ??= DotNetObjectReference.Create(this));
        }
        catch (JSDisconnectedException)
        {
            // The visitor has left, so there is nowhere to show the form.
        }
    }

    // A circuit outlives the request that named its tenant, and its own connection may name another or none.
    private async Task<Tenant> FindTenantAsync()
    {
        var tenants = Services.GetRequiredService<TenantContext>();
        if (!tenants.IsEnabled)
        {
            return tenants.Default;
        }

        return (Tenant is null ? null : await Services.GetRequiredService<TenantCatalog>().FindAsync(Tenant))
            ?? throw new InvalidOperationException(
                "This host has tenants, so an interactive FormKitForm needs the name of one as its Tenant.");
    }

    private sealed record Source(string Root, string Url, bool HasHumanCheck, string Failure);
}
