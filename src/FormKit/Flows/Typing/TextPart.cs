namespace FormKit.Flows.Typing;

/// <summary>A text, and the path at which it stands inside an answer; empty for the answer itself.</summary>
internal readonly record struct TextPart(string Path, string Text)
{
    /// <summary>The path as one name, from <c>city</c> or <c>[city]</c>.</summary>
    public string Name => Path is ['[', .. var name, ']'] ? name : Path;
}
