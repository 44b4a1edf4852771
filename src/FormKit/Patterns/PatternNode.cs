namespace FormKit.Patterns;

/// <summary>
/// A part of a parsed pattern. Flags are already applied: a set holds both cases where case is ignored.
/// </summary>
internal abstract record PatternNode
{
    public sealed record OneOf(CharacterSet Set) : PatternNode;

    public sealed record Sequence(IReadOnlyList<PatternNode> Parts) : PatternNode;

    public sealed record Choice(IReadOnlyList<PatternNode> Options) : PatternNode;

    public sealed record Repeat(PatternNode Body, int Least, int? Most, bool Lazy) : PatternNode;

    public sealed record Capturing(PatternNode Body, int Number) : PatternNode;

    public sealed record Look(PatternNode Body, bool Behind, bool Negated) : PatternNode;

    public sealed record BackReference(int Number, bool IgnoreCase) : PatternNode;

    public sealed record Start(bool OfLine) : PatternNode;

    public sealed record End(bool OfLine) : PatternNode;

    public sealed record WordBoundary(bool Negated) : PatternNode;
}
