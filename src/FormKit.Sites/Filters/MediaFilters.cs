using System.Text.RegularExpressions;
using System.Xml.Linq;
using QRCoder;

namespace FormKit.Sites;

/// <summary>QR codes and video players.</summary>
internal static partial class MediaFilters
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private static readonly (string Provider, Regex Address, string Player)[] Providers =
    [
        ("YouTube", YouTube(), "https://www.youtube.com/embed/"),
        ("Vimeo", Vimeo(), "https://player.vimeo.com/video/"),
        ("Dailymotion", Dailymotion(), "https://www.dailymotion.com/embed/video/"),
    ];

    public static Filter[] All =>
    [
        new("url_to_qrcode_svg", 0..1, call => Values.Safe(QrCode(call).ToString(SaveOptions.DisableFormatting)))
        {
            Options = "color module_size shape_rendering viewbox standalone svg_attributes",
        },
        new("video_params", 0..0, call => Video(call.Text, new HashValue())),
        new("videoify", 0..1, call => Video(call.Text, call.Options)?["embed_code"] ?? Values.Of("")),
    ];

    [GeneratedRegex(
        @"^(?:https?://)?(?:\w+\.)?(?:youtu\.be/|youtube\.com/(?:watch\?(?:[^#]*&)?v=|embed/|shorts/|v/))([\w-]+)")]
    private static partial Regex YouTube();

    [GeneratedRegex(@"^(?:https?://)?(?:\w+\.)?vimeo\.com/(?:[a-z]\w*/)*([0-9]+)")]
    private static partial Regex Vimeo();

    [GeneratedRegex(@"^(?:https?://)?(?:www\.)?(?:dai\.ly/|dailymotion\.com/(?:embed/)?video/)([a-z0-9]+)")]
    private static partial Regex Dailymotion();

    private static HashValue? Video(string url, HashValue attributes)
    {
        foreach ((string provider, Regex address, string player) in Providers)
        {
            if (address.Match(url.Trim()) is { Success: true, Groups: [_, var id] })
            {
                var frame =
                    new XElement("iframe", new XAttribute("src", player + id), new XAttribute("frameborder", 0), "");
                frame.SetAttributeValue("allowfullscreen", "allowfullscreen");
                Set(frame, attributes);
                return Values.Hash(
                    ("provider", provider), ("url", url), ("video_id", id.Value), ("embed_url", player + id),
                    ("embed_code", Values.Safe(frame.ToString())));
            }
        }

        return null;
    }

    private static void Set(XElement element, HashValue attributes)
    {
        foreach ((string name, FluidValue value) in attributes.Members)
        {
            element.SetAttributeValue(name, value.Text());
        }
    }

    private static XElement QrCode(FilterCall call)
    {
        const int Margin = 4;
        const int DefaultModuleSize = 11;
        HashValue options = call.Options;
        int size = options["module_size"].IsNil() ? DefaultModuleSize : (int)options["module_size"].Number();
        using QRCodeData code = QRCodeGenerator.GenerateQrCode(call.Text, QRCodeGenerator.ECCLevel.H);
        int count = code.ModuleMatrix.Count - (2 * Margin);
        IEnumerable<string> squares =
            from y in Enumerable.Range(0, count)
            from x in Enumerable.Range(0, count)
            where code.ModuleMatrix[y + Margin][x + Margin]
            select $"M{x} {y}h1v1h-1z";
        var path = new XElement(
            "path",
            new XAttribute("d", string.Concat(squares)),
            new XAttribute("fill", $"#{(options["color"].TextOrNull() ?? "000").TrimStart('#')}"),
            new XAttribute("transform", $"scale({size})"));
        if (!call.Flag("standalone", true))
        {
            return path;
        }

        path.Name = Svg + "path";
        var svg = new XElement(Svg + "svg", path);
        int side = count * size;
        Set(svg, call.Flag("viewbox", false)
            ? Values.Hash(("viewBox", $"0 0 {side} {side}"))
            : Values.Hash(("width", side), ("height", side)));
        svg.SetAttributeValue("shape-rendering", options["shape_rendering"].TextOrNull() ?? "crispEdges");
        Set(svg, options["svg_attributes"].AsHash());
        return svg;
    }
}
