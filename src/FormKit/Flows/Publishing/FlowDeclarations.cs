using FormKit.Diagnostics;
using FormKit.Records;
using FormKit.Validation;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace FormKit.Flows;

/// <summary>
/// Stores the validators and flows that the host declares: as it starts, or else when they are first needed.
/// </summary>
internal sealed partial class FlowDeclarations(
    IEnumerable<DeclaredFlow> flows,
    IOptions<FormValidationOptions> options,
    ValidatorStore validators,
    FlowPublisher publisher,
    FormKitLogger<FlowDeclarations> logger) : IHostedService
{
    private readonly Lock _gate = new();

    // The latest attempt. A failed one is replaced.
    private volatile Task? _storing;

    public Task EnsureStoredAsync(CancellationToken cancellationToken)
    {
        if (_storing is { IsCompletedSuccessfully: true } done)
        {
            return done;
        }

        lock (_gate)
        {
            _storing = _storing is null or { IsFaulted: true } or { IsCanceled: true }
                ? Task.Run(StoreAsync, CancellationToken.None)
                : _storing;
            return _storing.WaitAsync(cancellationToken);
        }
    }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            await EnsureStoredAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (StoreException error) when (error.Failure == StoreFailure.Unavailable)
        {
            LogUnavailable(logger, error);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    [LoggerMessage(LogLevel.Warning, "Flow '{Flow}' has a warning: {Problem}")]
    private static partial void LogWarning(ILogger logger, string flow, Problem problem);

    [LoggerMessage(
        LogLevel.Warning, "The declared flows could not be stored yet. They will be when one is first needed.")]
    private static partial void LogUnavailable(ILogger logger, Exception error);

    private async Task StoreAsync()
    {
        IReadOnlyDictionary<string, ValidatorDefinition> declared = options.Value.Rules.Validators;
        foreach (ValidatorDefinition validator in declared.Values)
        {
            ValidatorTrial.Check(validator, options.Value).ThrowIfErrors($"Validator '{validator.Name}'");
            await validators.SaveAsync(validator, declared: true, CancellationToken.None).ConfigureAwait(false);
        }

        // Declaring a flow again replaces the earlier declaration.
        foreach (DeclaredFlow flow in flows.Reverse().DistinctBy(flow => (flow.Name, flow.Variant)).Reverse())
        {
            ProblemList problems = await publisher.DeclareAsync(flow, declared, CancellationToken.None)
                .ConfigureAwait(false);
            problems.ThrowIfErrors($"Flow '{flow.Name}'");
            foreach (Problem problem in problems.All)
            {
                LogWarning(logger, flow.Name, problem);
            }
        }
    }
}
