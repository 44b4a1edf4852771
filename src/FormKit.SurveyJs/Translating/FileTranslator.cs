using System.Text.Json.Nodes;
using FormKit.SurveyJs.Definition;

namespace FormKit.SurveyJs.Translating;

/// <summary>Translates <c>file</c> and <c>signaturepad</c>.</summary>
internal static class FileTranslator
{
    private const int MostFiles = 1000;

    // The endings that SurveyJS's acceptedCategories stand for.
    private static readonly Dictionary<string, string> Categories = new()
    {
        ["archive"] = ".7z,.gz,.rar,.tar,.zip",
        ["audio"] = ".aac,.flac,.mp3,.ogg,.wav,.wma",
        ["document"] = ".doc,.docx,.odt,.pdf,.ppt,.pptx,.rtf,.txt,.xls,.xlsx",
        ["image"] = ".bmp,.gif,.jpeg,.jpg,.png,.svg,.tiff",
        ["video"] = ".avi,.flv,.mkv,.mov,.mp4,.webm,.wmv",
    };

    public static void TranslateFile(Element element, Draft draft)
    {
        Node node = element.Node;
        draft.Type = "file";
        draft.Option("multiSelect", true).Option("valueKey", "content")
            .Option("anyValue", node.Flag("storeDataAsText", usual: true) ? null : true);
        draft.Rule("length", ("maximum", node.Flag("allowMultiple") ? node.Count("maxFiles") ?? MostFiles : 1));
        if (node.Count("maxSize") is { } bytes)
        {
            draft.Rule("file_size", ("maximum", bytes));
        }

        JsonNode[] accepted =
        [
            .. node.Children("acceptedTypes").Select(one => one.Json.ToString())
                .Concat(node.Children("acceptedCategories")
                    .Select(one => Categories.GetValueOrDefault(one.Json.ToString(), "")))
                .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))

                // A browser's file dialog ignores any other entry.
                .Where(type => type.StartsWith('.') || type.Contains('/', StringComparison.Ordinal))
                .Select(type => (JsonNode)type),
        ];
        if (accepted.Length > 0)
        {
            draft.Rule("file_content_type", ("allow", new JsonArray(accepted)));
        }
    }

    public static void TranslateSignature(Element element, Draft draft)
    {
        draft.Type = "signature";

        // FormKit shows no SVG, since it can hold script. Such a signature is kept as text.
        if (element.Node.Text("dataFormat") is "svg" or "image/svg+xml")
        {
            draft.Type = "text";
            draft.Rule("format", ("with", @"^(?:data:image/svg\+xml[;,]|https?://)"), ("code", "invalid_file"));
        }
    }
}
