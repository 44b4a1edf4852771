using System.Text.Json;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Shapes;

/// <summary>One file, or several: each an upload's description or a URL.</summary>
internal sealed class FileShape(bool multiple, bool onlyImages)
    : AnswerShape(multiple ? AnswerType.Array : AnswerType.Any)
{
    private static readonly Message InvalidFile = new("invalid_file");
    private static readonly Message NotAnImage = new("file_content_type");

    public bool OnlyImages => onlyImages;

    /// <summary>
    /// Whether a file may also come as SurveyJS's <c>{name, type, content}</c>, with any type of data inline.
    /// </summary>
    public bool TakesWrapped { get; init; }

    /// <summary>Whether such content may also be a path or an id of the host's own.</summary>
    public bool TakesReferences { get; init; }

    public override Message? Check(JsonSlice value, ValidationRun run)
    {
        if (multiple != (value.Kind == JsonValueKind.Array))
        {
            return multiple ? NotAList : InvalidFile;
        }

        foreach (FileAnswer? file in FileAnswer.ReadAll(value))
        {
            if (file is null || (file.IsWrapped && !TakesWrapped) || (file.IsReference && !TakesReferences))
            {
                return InvalidFile;
            }

            if (onlyImages && file.ContentType?.StartsWith("image/", StringComparison.OrdinalIgnoreCase) == false)
            {
                return NotAnImage;
            }
        }

        return null;
    }
}
