namespace FormKit.Benchmarks;

/// <summary>Alternates two workloads, so that a change in the machine's load falls on both.</summary>
internal static class Rounds
{
    /// <summary>Runs one unrecorded round to warm up, then gives each side's median figure.</summary>
    public static async Task<(double FormKit, double Peer)> MediansAsync(
        int rounds,
        Func<Task<double>> formKit,
        Func<Task<double>> peer)
    {
        await formKit();
        await peer();

        var ours = new double[rounds];
        var theirs = new double[rounds];
        for (int round = 0; round < rounds; round++)
        {
            ours[round] = await formKit();
            theirs[round] = await peer();
        }

        Array.Sort(ours);
        Array.Sort(theirs);
        return (ours[rounds / 2], theirs[rounds / 2]);
    }
}
