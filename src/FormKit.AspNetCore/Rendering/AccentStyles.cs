using System.Globalization;
using FormKit.Flows.Content;

namespace FormKit.AspNetCore.Rendering;

/// <summary>
/// The stylesheet of a flow's accent colour. The pages' security policy allows no styles in the page itself.
/// </summary>
internal static class AccentStyles
{
    public const string Path = "/assets/accent.css";

    // The surfaces in form.css. Text in the accent also stands on a tint of them, so it needs more than 4.5 here.
    private const int LightSurface = 0xffffff;
    private const int DarkSurface = 0x192120;
    private const double LeastContrast = 5.6;

    /// <summary>The value of <c>data-fk-accent</c> on the element that is to have the colour.</summary>
    public static string? NameOf(FlowContent content) => content.Theme?.Accent?[1..];

    public static string Url(string root, string name) => $"{root}{Path}?color={name}";

    public static Task<IResult> SendAsync(HttpContext context)
    {
        string name = context.Query("color") is { } text && FlowTheme.IsColour($"#{text}")
            ? text
            : throw Refusals.Bad("'color' must be six hexadecimal digits, such as 0b6b63.");
        int colour = int.Parse(name, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        context.Response.Headers.CacheControl = "public, max-age=86400";
        return Task.FromResult(Results.Text(
            $$"""
            @layer formkit {
              .fk-page, [data-fk-accent="{{name}}"] {
                --fk-accent: light-dark(#{{Readable(colour, LightSurface, 0):x6}}, #{{Readable(colour, DarkSurface, 255):x6}});
                --fk-on-accent: light-dark(#fff, #101514);
                --fk-tint: color-mix(in srgb, var(--fk-accent) 8%, var(--fk-surface));
              }
            }
            """,
            "text/css"));
    }

    /// <summary>Mixes in as little black or white as makes the colour readable on the surface.</summary>
    private static int Readable(int colour, int surface, int towards) => Enumerable.Range(0, 101)
        .Select(percent =>
            Channels(colour).Aggregate(0, (mixed, one) => (mixed << 8) + one + ((towards - one) * percent / 100)))
        .First(shade =>
            (Luminance(shade) + 0.05) / (Luminance(surface) + 0.05) is >= LeastContrast or <= 1 / LeastContrast);

    private static int[] Channels(int colour) => [colour >> 16, (colour >> 8) & 255, colour & 255];

    // As WCAG 2 defines it.
    private static double Luminance(int colour) => Channels(colour)
        .Select(one => one / 255.0)
        .Select(one => one <= 0.04045 ? one / 12.92 : Math.Pow((one + 0.055) / 1.055, 2.4))
        .Zip([0.2126, 0.7152, 0.0722], (light, weight) => light * weight)
        .Sum();
}
