using FormKit.Hooks;

namespace FormKit.AspNetCore;

/// <summary>The hooks of FormKit's form pages.</summary>
public static class PageHooks
{
    /// <summary>
    /// HTML for the head of each form page, which is not escaped. The content security policy admits files from this
    /// host and from <see cref="WebOptions.TrustedOrigins"/>, and nothing inline.
    /// </summary>
    public static Hook<HttpContext, string> HeadScripts { get; } = new("formkit.headscripts");
}
