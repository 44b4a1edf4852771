namespace FormKit.Patterns;

/// <summary>JavaScript's <c>i</c>, <c>m</c> and <c>s</c> flags, and MongoDB's <c>x</c>.</summary>
[Flags]
internal enum PatternFlags
{
    None = 0,
    IgnoreCase = 1,
    Multiline = 2,
    DotAll = 4,
    Extended = 8,
}
