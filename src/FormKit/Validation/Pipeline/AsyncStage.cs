using FormKit.Json;

namespace FormKit.Validation.Pipeline;

/// <summary>Runs the deferred async rules: one field's in order, different fields' at the same time.</summary>
internal static class AsyncStage
{
    private const int MostAtOnce = 64;

    public static async ValueTask RunAsync(ValidationRun run)
    {
        HashSet<string> failed =
        [
            .. run.Issues.Where(issue => issue.Severity == IssueSeverity.Error).Select(issue => issue.Field),
        ];
        var due = run.Deferred.Where(one => !failed.Contains(one.Name)).ToArray();
        run.Deferred.Clear();
        if (due.Length == 0)
        {
            return;
        }

        var answers = new VisibleAnswers(run);
        foreach (var batch in due.Chunk(MostAtOnce).TakeWhile(_ => !run.GaveUp))
        {
            List<Outcome>[] outcomes = await Task.WhenAll(batch.Select(one => RunFieldAsync(
                one.Field,
                run.SubjectOf(one.Name, JsonSlice.Of(one.Value.Raw.ToArray()), answers.For(one.Item)),
                run.Environment,
                run.Cancellation))).ConfigureAwait(false);

            // Taken in here, in flow order, so that the run is never touched from two threads.
            foreach ((var one, List<Outcome> ofField) in batch.Zip(outcomes))
            {
                ofField.ForEach(outcome => outcome.AddTo(run, one.Field, one.Name));
            }
        }
    }

    private static async Task<List<Outcome>> RunFieldAsync(
        Field field,
        RuleSubject subject,
        RuleEnvironment environment,
        CancellationToken cancellationToken)
    {
        var outcomes = new List<Outcome>();
        foreach (AsyncCheck check in field.AsyncChecks.TakeWhile(_ => !outcomes.Exists(outcome => outcome.Blocks)))
        {
            async Task<FormRuleContext> CallAsync(IServiceProvider services, CancellationToken token)
            {
                var context = new FormRuleContext(subject, services);
                await check.RunAsync(context, token).ConfigureAwait(false);
                return context;
            }

            try
            {
                FormRuleContext context = await environment.RunLimitedAsync(CallAsync, check.Timeout, cancellationToken)
                    .ConfigureAwait(false);
                outcomes.Add(new Outcome(check, context, null));
            }
            catch (Exception error) when (!cancellationToken.IsCancellationRequested)
            {
                outcomes.Add(new Outcome(check, null, error));
            }
        }

        return outcomes;
    }

    private sealed record Outcome(AsyncCheck Check, FormRuleContext? Context, Exception? Error)
    {
        public bool Blocks =>
            Context?.Findings.Exists(finding => finding.Severity == IssueSeverity.Error)
            ?? Check.OnFailure == RuleFailure.Error;

        public void AddTo(ValidationRun run, Field field, string name)
        {
            Exception? error = Error;
            try
            {
                if (Context is not null)
                {
                    run.Accept(field, Check.Name, Context);
                }
            }
            catch (InvalidOperationException misuse)
            {
                error = misuse;
            }

            if (error is not null)
            {
                run.Fail(field, name, Check.Name, Check.OnFailure, error);
            }
        }
    }
}
