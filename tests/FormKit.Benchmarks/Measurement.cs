namespace FormKit.Benchmarks;

/// <param name="Ratio">Above 1, FormKit is faster.</param>
/// <param name="Figures">What the ratio was made from, each named with its unit.</param>
internal sealed record Measurement(double Ratio, IReadOnlyDictionary<string, double> Figures);
