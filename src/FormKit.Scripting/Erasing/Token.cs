namespace FormKit.Scripting.Erasing;

/// <summary>One token. A literal's text is empty, so that it is never taken for a word or a sign.</summary>
/// <param name="Text">A word or a sign.</param>
/// <param name="Start">Its offset in the source.</param>
/// <param name="End">The offset after it.</param>
/// <param name="StartsLine">Whether a line ends between it and the token before.</param>
internal readonly record struct Token(string Text, int Start, int End, bool StartsLine)
{
    public bool IsEnd => Start == End;

    public bool IsLiteral => Text.Length == 0 && !IsEnd;

    public bool IsWord => Text.Length > 0 && Scanner.IsWordPart(Text[0]);
}
