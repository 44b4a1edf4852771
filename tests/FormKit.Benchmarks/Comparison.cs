namespace FormKit.Benchmarks;

/// <summary>One row of <c>ratios</c>: FormKit and a peer doing the same work, in turn, in one process.</summary>
internal abstract class Comparison
{
    public abstract string Name { get; }

    /// <summary>Checks that both sides give the same results, throwing if not, and then times them.</summary>
    public abstract Task<Measurement> RunAsync();
}
