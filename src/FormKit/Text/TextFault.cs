using System.Text;

namespace FormKit.Text;

/// <summary>Why a text cannot be read, and where.</summary>
/// <param name="Place">A line and column, or empty where the fault is with the whole text.</param>
/// <param name="Message">What is wrong, as a sentence.</param>
internal sealed record TextFault(string Place, string Message)
{
    public const string LoneSurrogate = "The text holds half of a surrogate pair, which is no character. Remove it.";

    public static TextFault At(ReadOnlySpan<byte> utf8, int offset, string message)
    {
        ReadOnlySpan<byte> before = utf8[..Math.Min(offset, utf8.Length)];
        int line = before.Count((byte)'\n') + 1;
        int column = Encoding.UTF8.GetCharCount(before[(before.LastIndexOf((byte)'\n') + 1)..]) + 1;
        return new TextFault($"line {line}, column {column}", message);
    }

    public override string ToString() => Place.Length == 0 ? Message : $"At {Place}: {Message}";
}
