using FormKit.AspNetCore.Pages;
using FormKit.AspNetCore.Rendering;
using FormKit.Flows;
using FormKit.Submissions;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;

namespace FormKit.AspNetCore;

/// <summary>
/// A form inside the host's own page, with its stylesheet and script. It posts to FormKit's form routes. They send the
/// responder back to a statically rendered page, and under <c>InteractiveServer</c> the page is never left.
/// </summary>
public sealed class FormKitForm : ComponentBase
{
    private FormScreen? _screen;

    /// <summary>The flow's name.</summary>
    [Parameter]
    [EditorRequired]
    public string Flow { get; set; } = "";

    /// <summary>The flow's variant. The default is <c>main</c>.</summary>
    [Parameter]
    public string? Variant { get; set; }

    /// <summary>
    /// The tenant's name, which an interactive page must give where the host has tenants. A statically rendered page
    /// uses its request's.
    /// </summary>
    [Parameter]
    public string? Tenant { get; set; }

    /// <summary>
    /// Called with the finalized submission, on an interactive page only. It is for updating the page: a browser that
    /// closes at that moment never causes it, so work that must happen belongs in an event consumer or a webhook.
    /// </summary>
    [Parameter]
    public EventCallback<Submission> OnSubmitted { get; set; }

    [Inject]
    private IHttpContextAccessor Accessor { get; set; } = null!;

    /// <inheritdoc/>
    protected override async Task OnParametersSetAsync()
    {
        if (RendererInfo.IsInteractive)
        {
            return;
        }

        HttpContext context = Accessor.HttpContext
            ?? throw new InvalidOperationException("FormKitForm needs static or interactive server rendering.");
        string root = FormRoutes.FindRoot(context.RequestServices);
        FlowRevision revision = await context.Get<FlowCatalog>().GetAsync(Flow, Variant, context.RequestAborted);
        var visit = new FormVisit(context, revision, context.Request.PathBase + root);
        _screen = await visit.Embed().OpenAsync();
    }

    /// <inheritdoc/>
    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        ArgumentNullException.ThrowIfNull(builder);
        RenderFragment? form = _screen is null ? null : View.Fragment(typeof(Pages.Views.EmbeddedForm), _screen);
        if (RendererInfo.IsInteractive)
        {
            builder.OpenComponent<InteractiveForm>(0);
            builder.AddComponentParameter(1, nameof(Flow), Flow);
            builder.AddComponentParameter(2, nameof(Variant), Variant);
            builder.AddComponentParameter(3, nameof(Tenant), Tenant);
            builder.AddComponentParameter(4, nameof(OnSubmitted), OnSubmitted);
            builder.CloseComponent();
        }
        else if (AssignedRenderMode is null)
        {
            builder.AddContent(5, form);
        }
        else
        {
            // Blazor replaces what it has prerendered, and with it anything that was typed there.
            builder.OpenElement(6, "noscript");
            builder.AddContent(7, form);
            builder.CloseElement();
        }
    }
}
