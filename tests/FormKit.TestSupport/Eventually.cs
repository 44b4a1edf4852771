using System.Diagnostics;
using System.Runtime.CompilerServices;
using NUnit.Framework;

namespace FormKit.TestSupport;

/// <summary>Waits for what another thread or process is about to do.</summary>
public static class Eventually
{
    /// <summary>
    /// How long before a wait fails. It is reached only by a fault, so it can suit the slowest machine.
    /// </summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static async Task TrueAsync(
        Func<Task<bool>> condition,
        [CallerArgumentExpression(nameof(condition))] string description = "")
    {
        long start = Stopwatch.GetTimestamp();
        while (!await condition())
        {
            if (Stopwatch.GetElapsedTime(start) > Patience)
            {
                Assert.Fail($"This never became true: {description}");
            }

            await Task.Delay(5);
        }
    }

    public static Task TrueAsync(
        Func<bool> condition,
        [CallerArgumentExpression(nameof(condition))] string description = "") =>
        TrueAsync(() => Task.FromResult(condition()), description);
}
