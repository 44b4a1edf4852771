namespace FormKit.Json;

/// <summary>The outcomes of ordering two values that a test accepts.</summary>
[Flags]
internal enum Comparison
{
    Less = 1,
    Equal = 2,
    Greater = 4,
    AtMost = Less | Equal,
    AtLeast = Greater | Equal,
    Other = Less | Greater,
}
