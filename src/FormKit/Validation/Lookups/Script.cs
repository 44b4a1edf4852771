using FormKit.Json;

namespace FormKit.Validation.Lookups;

/// <summary>A parsed function. Calls share no state, and may run at the same time.</summary>
internal abstract class Script
{
    /// <summary>The parameters; the name is null for one that destructures or gathers the rest.</summary>
    public abstract IReadOnlyList<(string? Name, bool Optional)> Parameters { get; }

    /// <summary>Whether it awaits or fetches, and so belongs with the async rules.</summary>
    public abstract bool IsAsync { get; }

    /// <summary>Calls a function that is not async. <c>undefined</c> is a missing value, in both directions.</summary>
    public abstract JsonSlice Call(JsonSlice[] arguments);

    public abstract Task<JsonSlice> CallAsync(JsonSlice[] arguments, CancellationToken cancellationToken);
}
