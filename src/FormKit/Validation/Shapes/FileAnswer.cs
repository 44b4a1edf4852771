using System.Buffers.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using FormKit.Json;
using FormKit.Validation.Pipeline;

namespace FormKit.Validation.Shapes;

/// <summary>What a file answer tells of its file. A URL tells no size, and a type only by its extension.</summary>
internal sealed partial record FileAnswer(string? ContentType, long? Size)
{
    /// <summary>Reads one file or an array of them; an entry is null where the value is no file.</summary>
    public static IEnumerable<FileAnswer?> ReadAll(JsonSlice value) =>
        value.Kind == JsonValueKind.Array ? value.Items.ToList().Select(Read) : [Read(value)];

    private static FileAnswer? Read(JsonSlice value)
    {
        if (value.Kind == JsonValueKind.Object)
        {
            JsonSlice size = value.Member("size"u8);
            return NoAnswer.IsPresent(value.Member("id"u8), JsonValueKind.String)
                && value.Member("contentType"u8).AsString() is { } type
                && size.Kind == JsonValueKind.Number
                && ExactNumber.TryReadSmall(size.Raw, out long bytes)
                && bytes >= 0
                    ? new FileAnswer(type, bytes)
                    : null;
        }

        if (value.AsString() is not { } url)
        {
            return null;
        }

        if (InlineImage().Match(url) is { Success: true } inline)
        {
            return Base64.IsValid(url.AsSpan(inline.Length), out int length)
                ? new(inline.Groups[1].Value, length)
                : null;
        }

        return TextFormats.IsWebUrl(value.Text) ? new(ContentTypes.FromName(new Uri(url).AbsolutePath), null) : null;
    }

    // A drawn signature arrives this way. SVG is left out because it can hold script.
    [GeneratedRegex("^data:(image/(?:png|jpeg|gif|webp));base64,")]
    private static partial Regex InlineImage();
}
