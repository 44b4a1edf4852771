using System.Text;
using System.Text.Json;
using FormKit.Json;

namespace FormKit.Validation.Pipeline;

/// <summary>Null, blank text and an empty array are no answer. Zero and false are answers.</summary>
internal static class NoAnswer
{
    public static bool Is(JsonSlice value)
    {
        if (value.IsMissing)
        {
            return true;
        }

        // Nearly every answer is settled by its first two bytes.
        ReadOnlySpan<byte> raw = value.Raw;
        return raw[0] switch
        {
            (byte)'"' => raw[1] is <= (byte)'"' or (byte)'\\' or >= 0x80 && IsBlank(value.Text),
            (byte)'[' => !value.Items.MoveNext(),
            _ => raw[0] == 'n',
        };
    }

    public static bool IsPresent(JsonSlice value, JsonValueKind kind) => value.Kind == kind && !Is(value);

    private static bool IsBlank(ReadOnlySpan<byte> text)
    {
        while (!text.IsEmpty)
        {
            Rune.DecodeFromUtf8(text, out Rune character, out int length);
            if (!Rune.IsWhiteSpace(character) && character.Value != 0xFEFF)
            {
                return false;
            }

            text = text[length..];
        }

        return true;
    }
}
