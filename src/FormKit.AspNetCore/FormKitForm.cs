using FormKit.AspNetCore.Pages;
using FormKit.AspNetCore.Rendering;
using FormKit.Flows;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;

namespace FormKit.AspNetCore;

/// <summary>
/// A form inside the host's own statically rendered page, with its stylesheet and script. It posts to FormKit's form
/// routes, which send the responder back to this page.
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

    [Inject]
    private IHttpContextAccessor Accessor { get; set; } = null!;

    /// <inheritdoc/>
    protected override async Task OnParametersSetAsync()
    {
        HttpContext context = Accessor.HttpContext
            ?? throw new InvalidOperationException("FormKitForm needs static server rendering.");
        string root = context.Get<WebPaths>().Find(FormRoutes.Pattern)
            ?? throw new InvalidOperationException("FormKitForm needs the form routes. Call MapFormKit().");
        FlowRevision revision = await context.Get<FlowCatalog>().GetAsync(Flow, Variant, context.RequestAborted);
        var visit = new FormVisit(context, revision, context.Request.PathBase + root);
        _screen = await visit.Embed().OpenAsync();
    }

    /// <inheritdoc/>
    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        ArgumentNullException.ThrowIfNull(builder);
        builder.AddContent(0, _screen is null ? null : View.Fragment(typeof(Pages.Views.EmbeddedForm), _screen));
    }
}
