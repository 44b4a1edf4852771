using FormKit.Formulas;
using FormKit.Hooks;
using FormKit.Validation.Lookups;
using FormKit.Validation.Wording;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace FormKit.Validation.Pipeline;

/// <summary>The settings and services that one compiled plan runs with.</summary>
internal sealed class RuleEnvironment
{
    public RuleEnvironment(FormValidationOptions options, TimeZoneInfo? zone = null)
    {
        if (options.FindMistake() is { } mistake)
        {
            throw new ArgumentException(mistake, nameof(options));
        }

        Services = options.Services ?? new NoServices();
        Clock = options.Clock ?? Services.GetService<TimeProvider>() ?? TimeProvider.System;
        Logger = Services.GetService<ILoggerFactory>()?.CreateLogger("FormKit.Validation") ?? NullLogger.Instance;
        Http = Services.GetService<HttpGateway>();
        Scripts = options.Scripts;
        TimeZone = zone ?? options.Zone;
        Formulas = HostFunctions.ToHost(options.Rules, Clock, TimeZone, Logger);
        RuleTimeout = options.RuleTimeout;
        MaxAnswerBytes = options.MaxAnswerBytes;
        MaxDepth = options.MaxDepth;
        RefuseUnknownKeys = options.RefuseUnknownKeys;
        foreach (((string culture, string key), string text) in options.Messages.All)
        {
            Phrases.SetMessage(culture, key, text);
        }
    }

    public IServiceProvider Services { get; }

    public TimeProvider Clock { get; }

    public ILogger Logger { get; }

    public HttpGateway? Http { get; private set; }

    public ScriptEngine? Scripts { get; }

    public TimeZoneInfo TimeZone { get; }

    public FormulaHost Formulas { get; }

    public TimeSpan RuleTimeout { get; }

    public int MaxAnswerBytes { get; }

    public int MaxDepth { get; }

    public bool RefuseUnknownKeys { get; }

    /// <summary>Set once, by the revision that is compiled. Null for a flow that is not published.</summary>
    public string? FlowName { get; set; }

    public Phrasebook Phrases { get; } = new();

    /// <summary>The same, for what a tenant wrote.</summary>
    public RuleEnvironment Untrusted()
    {
        var copy = (RuleEnvironment)MemberwiseClone();
        copy.Http = Http is null ? null : new UntrustedGateway(Http);
        return copy;
    }

    public AsyncServiceScope? CreateScope() => Services.GetService<IServiceScopeFactory>()?.CreateAsyncScope();

    /// <summary>Runs async work in a service scope of its own, and gives up on it at its time limit.</summary>
    /// <exception cref="TimeoutException">The limit passed.</exception>
    public async Task<T> RunLimitedAsync<T>(
        Func<IServiceProvider, CancellationToken, Task<T>> work,
        TimeSpan? limit,
        CancellationToken cancellationToken)
    {
        using var deadline = new CancellationTokenSource(limit ?? RuleTimeout, Clock);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, cancellationToken);
        CancellationToken token = stop.Token;
        try
        {
            return await InScopeAsync(work, token).WaitAsync(token).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
            when (deadline.IsCancellationRequested && !cancellationToken.IsCancellationRequested)
        {
            throw new TimeoutException($"It did not finish within {limit ?? RuleTimeout}.");
        }
    }

    private async Task<T> InScopeAsync<T>(
        Func<IServiceProvider, CancellationToken, Task<T>> work,
        CancellationToken token)
    {
        // On the pool, so that work which blocks or ignores its token holds up neither the caller nor other rules.
        Task<T> RunAsync(IServiceProvider services) => Task.Run(() => work(services, token), token);

        if (CreateScope() is not { } scope)
        {
            return await RunAsync(Services).ConfigureAwait(false);
        }

        await using (scope.ConfigureAwait(false))
        {
            return await RunAsync(CarriedState.CopyInto(scope)).ConfigureAwait(false);
        }
    }

    private sealed class NoServices : IServiceProvider
    {
        public object? GetService(Type serviceType) => null;
    }
}
