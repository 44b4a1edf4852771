using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Hooks;

/// <summary>
/// Fires hooks. Implementations run one after another, in their order, and a throw reaches the caller. Thread-safe.
/// </summary>
public sealed class HookRunner
{
    private readonly ILookup<(string Name, Type Type), HookImplementation> _implementations;
    private readonly IServiceScopeFactory _scopes;

    internal HookRunner(IEnumerable<HookImplementation> implementations, IServiceScopeFactory scopes)
    {
        _implementations = implementations.Distinct()
            .OrderBy(one => one.Order)
            .ToLookup(one => (one.Name, one.Run.GetType()));
        _scopes = scopes;
    }

    /// <summary>Gives each implementation's result, in order, leaving out nulls.</summary>
    /// <typeparam name="TParameters">What each is given.</typeparam>
    /// <typeparam name="TResult">What each gives back.</typeparam>
    /// <param name="hook">The hook.</param>
    /// <param name="parameters">What to give them.</param>
    /// <param name="cancellationToken">Passed on to them.</param>
    public async ValueTask<IReadOnlyList<TResult>> CollectAsync<TParameters, TResult>(
        Hook<TParameters, TResult> hook,
        TParameters parameters,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(hook);
        if (!Find(hook).Any())
        {
            return [];
        }

        var results = new List<TResult>();
        AsyncServiceScope scope = _scopes.CreateAsyncScope();
        await using (scope.ConfigureAwait(false))
        {
            var context = new HookContext(CarriedState.CopyInto(scope), cancellationToken);
            foreach (HookImplementation implementation in Find(hook))
            {
                var run = (Func<TParameters, HookContext, ValueTask<TResult?>>)implementation.Run;
                results.AddRange(await run(parameters, context).ConfigureAwait(false) is { } result ? [result] : []);
            }
        }

        return results;
    }

    /// <summary>Gives the results as one object. Where two have a key, the later counts.</summary>
    /// <inheritdoc cref="CollectAsync"/>
    public async ValueTask<JsonObject> MergeAsync<TParameters>(
        Hook<TParameters, JsonObject> hook,
        TParameters parameters,
        CancellationToken cancellationToken = default)
    {
        var merged = new JsonObject();
        foreach ((string key, JsonNode? value) in (
                await CollectAsync(hook, parameters, cancellationToken).ConfigureAwait(false))
                    .SelectMany(result => result)
        )
        {
            merged[key] = value?.DeepClone();
        }

        return merged;
    }

    /// <summary>Lets each implementation change the data.</summary>
    /// <typeparam name="TData">The data's type.</typeparam>
    /// <param name="hook">The hook.</param>
    /// <param name="data">The data.</param>
    /// <param name="cancellationToken">Passed on to them.</param>
    public async ValueTask AlterAsync<TData>(
        AlterHook<TData> hook,
        TData data,
        CancellationToken cancellationToken = default)
        where TData : class
    {
        ArgumentNullException.ThrowIfNull(hook);
        await CollectAsync(hook.Inner, data, cancellationToken).ConfigureAwait(false);
    }

    internal bool IsImplemented<TData>(AlterHook<TData> hook)
        where TData : class => IsImplemented(hook.Inner);

    internal bool IsImplemented<TParameters, TResult>(Hook<TParameters, TResult> hook) => Find(hook).Any();

    private IEnumerable<HookImplementation> Find<TParameters, TResult>(Hook<TParameters, TResult> hook) =>
        _implementations[(hook.Name, typeof(Func<TParameters, HookContext, ValueTask<TResult?>>))];
}
