namespace FormKit.AspNetCore.Pages;

/// <summary>How a form goes from step to step.</summary>
internal enum PageMode
{
    /// <summary>Each step is a page with an address of its own, to which a post redirects.</summary>
    Pages,

    /// <summary>Inside an interactive page, which must not be left. A post is answered with the next step.</summary>
    Inline,

    /// <summary>As <see cref="Inline"/>, but in another site's frame, where there may be no cookies.</summary>
    Frame,
}
