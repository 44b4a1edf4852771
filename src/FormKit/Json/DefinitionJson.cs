using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Text;

namespace FormKit.Json;

/// <summary>Parses JSON that a person wrote: in any Unicode encoding, with comments and trailing commas.</summary>
internal static class DefinitionJson
{
    public const int MaxBytes = 16 * 1024 * 1024;
    public const int MaxDepth = 64;

    private static readonly TextFault TooLarge = new("", "The definition is larger than the limit of 16 MB.");

    public static JsonElement? Parse(string text, ProblemList problems)
    {
        if (text.Length > MaxBytes)
        {
            return Parse(default, TooLarge, problems);
        }

        UnicodeText.TryToUtf8(text, out ReadOnlyMemory<byte> utf8, out TextFault? fault);
        return Parse(utf8, fault, problems);
    }

    public static JsonElement? Parse(ReadOnlyMemory<byte> bytes, ProblemList problems)
    {
        if (bytes.Length > MaxBytes)
        {
            return Parse(default, TooLarge, problems);
        }

        UnicodeText.TryToUtf8(bytes, out ReadOnlyMemory<byte> utf8, out TextFault? fault);
        return Parse(utf8, fault, problems);
    }

    private static JsonElement? Parse(ReadOnlyMemory<byte> utf8, TextFault? fault, ProblemList problems)
    {
        fault ??= JsonGuard.Check(utf8.Span, MaxDepth, handWritten: true);
        if (fault is not null)
        {
            problems.Error(fault.Place, fault.Message);
            return null;
        }

        return JsonElement.Parse(utf8.Span, new JsonDocumentOptions
        {
            MaxDepth = MaxDepth,
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        });
    }
}
