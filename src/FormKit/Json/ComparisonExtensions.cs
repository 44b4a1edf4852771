namespace FormKit.Json;

internal static class ComparisonExtensions
{
    /// <summary>Whether the result of a <c>CompareTo</c> is among the accepted outcomes.</summary>
    public static bool Accepts(this Comparison comparison, int order) =>
        ((int)comparison & (1 << (Math.Sign(order) + 1))) != 0;
}
