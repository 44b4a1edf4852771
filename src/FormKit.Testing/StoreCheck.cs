using FormKit.Testing.Conformance;

namespace FormKit.Testing;

/// <summary>One check of <see cref="StoreConformance"/>.</summary>
public sealed class StoreCheck
{
    private readonly Func<Trial, Task> _run;

    internal StoreCheck(string name, Func<Trial, Task> run)
    {
        Name = name;
        _run = run;
    }

    /// <summary>A sentence about the behaviour, with underscores between its words.</summary>
    public string Name { get; }

    /// <summary>Runs the check, and throws if the store fails it.</summary>
    /// <param name="useStore">
    /// Chooses the store for a host. The check may start several hosts; all must get the same database, empty at first.
    /// </param>
    public Task RunAsync(Action<FormKitBuilder> useStore)
    {
        ArgumentNullException.ThrowIfNull(useStore);
        return Task.Run(async () =>
        {
            var trial = new Trial(useStore);
            await using (trial.ConfigureAwait(false))
            {
                await _run(trial).ConfigureAwait(false);
            }
        });
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
