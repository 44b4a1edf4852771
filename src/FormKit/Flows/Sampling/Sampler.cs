using FormKit.Flows.Running;
using FormKit.Json;
using FormKit.Validation;
using FormKit.Validation.Pipeline;

namespace FormKit.Flows.Sampling;

/// <summary>Answers each question that a run meets with the first candidate that its quick rules pass.</summary>
internal sealed class Sampler
{
    private const int MostCandidates = 400;

    public static async ValueTask<AnswerSet> RunAsync(FlowPlan plan, CancellationToken cancellationToken)
    {
        var run = new FlowRun(plan) { Sampler = new Sampler(), Depth = CheckDepth.Recheck };
        run.Begin(new Responder { Id = Guid.Empty.ToString() }, cancellationToken);
        await run.FinishAsync(run.Advance()).ConfigureAwait(false);
        return run.Snapshot();
    }

    public void Fill(Field field, IReadOnlyList<Check> crossChecks, FlowRun run)
    {
        // A prefilled question picks its own answer, which fits it better than one made up for the variable.
        if (run.FieldAt(field.Slot) != field)
        {
            return;
        }

        JsonSlice chosen = default;
        foreach (JsonSlice candidate in Candidates.For(field, crossChecks, run).Take(MostCandidates))
        {
            bool passes = Passes(candidate, field, crossChecks, run);
            chosen = passes || (chosen.IsMissing && field.Presence is not null) ? candidate : chosen;
            if (passes)
            {
                break;
            }
        }

        run.Slots[field.Slot] = default;
        run.Inputs[field.Slot] = chosen;
    }

    private bool Passes(JsonSlice candidate, Field field, IReadOnlyList<Check> crossChecks, FlowRun run) =>
        !NoAnswer.Is(candidate) && run.Try(field, () =>
        {
            run.Slots[field.Slot] = candidate;
            field.Check(run, candidate);
            foreach (Check check in crossChecks.OfType<Validation.Rules.CompareRule>())
            {
                field.Apply(check, run, candidate);
            }
        });
}
