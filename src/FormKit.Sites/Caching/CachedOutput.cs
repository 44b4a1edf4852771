using System.Text;

namespace FormKit.Sites;

/// <summary>Rendered text. In what is shared, stand-ins take the place of a visitor's token and session id.</summary>
internal sealed class CachedOutput(string text)
{
    private byte[]? _bytes;

    /// <summary>Null where the text has no stand-ins.</summary>
    public StandIns? StandIns { get; init; }

    /// <summary>What the render left for the layout and the response, as JSON; null if nothing.</summary>
    public string? Effects { get; init; }

    public DateTimeOffset Expires { get; init; }

    /// <summary>An upper bound in bytes, with the copy in UTF-8.</summary>
    public long Size => (5L * text.Length) + (2L * (Effects?.Length ?? 0));

    public string TextFor(Visit visit) => StandIns?.Fill(text, visit) ?? text;

    public byte[] BytesFor(Visit visit) =>
        StandIns is null ? _bytes ??= Encoding.UTF8.GetBytes(text) : Encoding.UTF8.GetBytes(TextFor(visit));
}
