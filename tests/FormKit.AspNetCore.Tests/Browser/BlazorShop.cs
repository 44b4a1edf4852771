using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Microsoft.AspNetCore.Components.Routing;
using Microsoft.AspNetCore.Components.Web;

namespace FormKit.AspNetCore.Tests.Browser;

/// <summary>A host's interactive page. Blazor only finds pages that are public.</summary>
[Route("/shop")]
public sealed class BlazorShop : ComponentBase
{
    private int _clicks;
    private string? _sent;

    [SupplyParameterFromQuery]
    private string? Tenant { get; set; }

    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        ArgumentNullException.ThrowIfNull(builder);
        builder.OpenElement(0, "button");
        builder.AddAttribute(1, "onclick", EventCallback.Factory.Create(this, () => _clicks++));
        builder.AddContent(2, $"Clicked {_clicks}");
        builder.CloseElement();
        builder.OpenComponent<FormKitForm>(3);
        builder.AddComponentParameter(4, nameof(FormKitForm.Flow), "f");
        builder.AddComponentParameter(5, nameof(FormKitForm.Tenant), Tenant);
        builder.AddComponentParameter(
            6,
            nameof(FormKitForm.OnSubmitted),
            EventCallback.Factory.Create<Submissions.Submission>(this, sent => _sent += $"Got {sent.Answers}"));
        builder.CloseComponent();
        builder.AddContent(7, _sent);
    }

    /// <summary>The document. With <c>?router</c> the whole app is interactive, and otherwise only the page.</summary>
    internal sealed class App : ComponentBase
    {
        [Inject]
        private NavigationManager Navigation { get; set; } = null!;

        protected override void BuildRenderTree(RenderTreeBuilder builder)
        {
            builder.AddMarkupContent(0, "<!DOCTYPE html><html><head><base href='/'></head><body>");
            builder.OpenComponent(1, Navigation.Uri.Contains("router") ? typeof(Routes) : typeof(BlazorShop));
            builder.AddComponentRenderMode(RenderMode.InteractiveServer);
            builder.CloseComponent();
            builder.AddMarkupContent(2, "<script src='/blazor.web.js'></script></body></html>");
        }
    }

    internal sealed class Routes : ComponentBase
    {
        protected override void BuildRenderTree(RenderTreeBuilder builder)
        {
            builder.OpenComponent<Router>(0);
            builder.AddComponentParameter(1, nameof(Router.AppAssembly), typeof(BlazorShop).Assembly);
            builder.AddComponentParameter(2, nameof(Router.Found), (RenderFragment<RouteData>)(route => found =>
            {
                found.OpenComponent<RouteView>(3);
                found.AddComponentParameter(4, nameof(RouteView.RouteData), route);
                found.CloseComponent();
            }));
            builder.CloseComponent();
        }
    }
}
