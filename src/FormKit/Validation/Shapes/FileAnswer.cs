using System.Buffers.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using FormKit.Json;
using FormKit.Validation.Pipeline;

namespace FormKit.Validation.Shapes;

/// <summary>What a file answer tells of its file. A URL tells no size, and a type only by its extension.</summary>
internal sealed partial record FileAnswer(string? ContentType, long? Size)
{
    /// <summary>
    /// The member that holds the file itself, where it comes as SurveyJS's <c>{name, type, content}</c>.
    /// </summary>
    public const string ContentKey = "content";

    public string? Name { get; init; }

    public bool IsWrapped { get; init; }

    /// <summary>Whether its content is a path or an id that only the host can follow.</summary>
    public bool IsReference { get; init; }

    /// <summary>Reads one file or an array of them; an entry is null where the value is no file.</summary>
    public static IEnumerable<FileAnswer?> ReadAll(JsonSlice value) =>
        value.Kind == JsonValueKind.Array ? value.Items.ToList().Select(Read) : [Read(value)];

    private static FileAnswer? Read(JsonSlice value)
    {
        JsonSlice content = value.Member("id"u8).IsMissing ? value.Member(ContentKey) : default;
        if (content.IsMissing)
        {
            return ReadBare(value, InlineImage());
        }

        return (ReadBare(content, InlineFile()) ?? ReadReference(content)) is { } file
            ? file with
            {
                ContentType = file.ContentType ?? value.Member("type"u8).AsString(),
                Name = value.Member("name"u8).AsString() ?? file.Name,
                IsWrapped = true,
            }
            : null;
    }

    private static FileAnswer? ReadReference(JsonSlice content) =>
        content.AsString() is { } text && Reference().IsMatch(text) ? new(null, null) { IsReference = true } : null;

    private static FileAnswer? ReadBare(JsonSlice value, Regex inlineStart)
    {
        if (value.Kind == JsonValueKind.Object)
        {
            JsonSlice size = value.Member("size"u8);
            return NoAnswer.IsPresent(value.Member("id"u8), JsonValueKind.String)
                && value.Member("contentType"u8).AsString() is { } type
                && size.Kind == JsonValueKind.Number
                && ExactNumber.TryReadSmall(size.Raw, out long bytes)
                && bytes >= 0
                    ? new FileAnswer(type, bytes) { Name = value.Member("name"u8).AsString() }
                    : null;
        }

        if (value.AsString() is not { } url)
        {
            return null;
        }

        if (inlineStart.Match(url) is { Success: true } inline)
        {
            return Base64.IsValid(url.AsSpan(inline.Length), out int length)
                ? new(inline.Groups[1].Value, length)
                : null;
        }

        string? path = TextFormats.IsWebUrl(value.Text) ? new Uri(url).AbsolutePath : null;
        return path is null ? null : new(ContentTypes.FromName(path), null) { Name = path };
    }

    // It has no scheme, so that no receiver can be handed script as a link.
    [GeneratedRegex(@"^[^:/?#]*(?:[/?#].*)?(?<=\S)\z")]
    private static partial Regex Reference();

    // A drawn signature arrives this way. SVG is left out because it can hold script.
    [GeneratedRegex("^data:(image/(?:png|jpeg|gif|webp));base64,")]
    private static partial Regex InlineImage();

    [GeneratedRegex("^data:([^;,]{0,255})(?:;[^;,]{1,255}){0,4};base64,")]
    private static partial Regex InlineFile();
}
