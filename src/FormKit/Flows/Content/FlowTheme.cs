using System.Text.RegularExpressions;
using FormKit.Json;

namespace FormKit.Flows.Content;

/// <summary>How a flow's pages look.</summary>
public sealed partial record FlowTheme : FlowPart
{
    /// <summary>The accent colour, as <c>#rrggbb</c>. Pages darken or lighten it as far as reading needs.</summary>
    public string? Accent { get; init; }

    /// <summary>
    /// A picture above the title: an <c>https</c> address, a path on the host, or a <c>data:</c> URL.
    /// </summary>
    public string? Logo { get; init; }

    internal static bool IsColour(string text) => Colour().IsMatch(text);

    internal static FlowTheme Read(ObjectReader reader) => new()
    {
        Accent = Matching(reader, "accent", Colour(), "Write a colour such as #0b6b63."),
        Logo = Matching(reader, "logo", Picture(), "Write a picture's address, starting with https://."),
        Extra = reader.Rest(),
    };

    private static string? Matching(ObjectReader reader, string name, Regex pattern, string advice) =>
        reader.Later(name, (theme, _) =>
        {
            string? text = theme.String(name);
            if (text is not null && !pattern.IsMatch(text))
            {
                theme.Error(name, advice);
            }

            return text;
        });

    [GeneratedRegex(@"^#[0-9A-Fa-f]{6}\z")]
    private static partial Regex Colour();

    [GeneratedRegex(@"^(?:https://.|/[^/\\]|data:image/)")]
    private static partial Regex Picture();
}
