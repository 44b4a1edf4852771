using System.Text.Json;
using FormKit.Json;
using FormKit.Validation;
using FormKit.Validation.Shapes;

namespace FormKit.Flows.Showing;

/// <summary>One file of an answer: an upload, a web address, or data that is written into the answer.</summary>
internal sealed record ShownFile(string Name)
{
    // Larger sizes are made up, and would not survive as a JSON number.
    private const long LargestSize = 1_000_000_000_000_000 - 1;

    /// <summary>An upload's id.</summary>
    public string? Id { get; private init; }

    public string? ContentType { get; private init; }

    public long? Size { get; private init; }

    /// <summary>An http or https address at which it can be had.</summary>
    public string? Url { get; private init; }

    /// <summary>The <c>data:</c> address of a picture.</summary>
    public string? InlinePicture { get; private init; }

    /// <summary>The bytes, in base64, of a file that came with its name and is written into the answer.</summary>
    public string? InlineData { get; private init; }

    public static bool AreAskedBy(FlowField field) =>
        field.Type is QuestionType.File or QuestionType.Image or QuestionType.Signature;

    /// <summary>The files of an answer; none where its question asks for something else.</summary>
    public static IReadOnlyList<ShownFile> In(FlowField field, JsonSlice value) =>
        AreAskedBy(field) && !value.IsMissing
            ? [.. (value.Kind == JsonValueKind.Array ? value.Items.ToList() : [value]).Select(Read)]
            : [];

    private static ShownFile Read(JsonSlice file)
    {
        if (!file.Member("id"u8).IsMissing || file.Member(FileAnswer.ContentKey) is not { IsMissing: false } content)
        {
            return ReadBare(file);
        }

        string? name = file.Member("name"u8).AsString() is [_, ..] given ? given : null;
        if (content.AsString() is not { } url || !url.StartsWith("data:", StringComparison.Ordinal))
        {
            ShownFile bare = ReadBare(content);
            return bare with { Name = name ?? bare.Name };
        }

        FileAnswer? inline = FileAnswer.ReadAll(file).First();
        return new ShownFile(name ?? "A file")
        {
            ContentType = inline?.ContentType,
            Size = inline?.Size,
            InlineData = inline is null ? null : url[(url.IndexOf(',', StringComparison.Ordinal) + 1)..],
            InlinePicture = inline?.ContentType is "image/png" or "image/jpeg" or "image/gif" or "image/webp"
                ? url
                : null,
        };
    }

    private static ShownFile ReadBare(JsonSlice file)
    {
        if (file.Kind != JsonValueKind.Object)
        {
            string text = file.ToString();
            return text.StartsWith("data:image/", StringComparison.Ordinal)
                ? new ShownFile("A picture") { InlinePicture = text }
                : new ShownFile(text) { Url = WebAddress(text) };
        }

        string? id = file.Member("id"u8).AsString();
        decimal? size = new Answer(file.Member("size"u8), null).AsNumber();
        return new ShownFile(file.Member("name"u8).AsString() ?? id ?? "")
        {
            Id = id,
            ContentType = file.Member("contentType"u8).AsString(),
            Size = size is >= 0 and <= LargestSize ? (long)size : null,
            Url = WebAddress(file.Member("url"u8).AsString()),
        };
    }

    private static string? WebAddress(string? text) =>
        text?.StartsWith("http", StringComparison.OrdinalIgnoreCase) == true ? text : null;
}
