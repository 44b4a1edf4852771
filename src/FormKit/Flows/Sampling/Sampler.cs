using FormKit.Flows.Running;
using FormKit.Json;
using FormKit.Validation;
using FormKit.Validation.Pipeline;

namespace FormKit.Flows.Sampling;

/// <summary>Answers each question that a run meets with the first candidate that its quick rules pass.</summary>
internal sealed class Sampler(SlotUse output)
{
    private const int MostCandidates = 400;

    /// <summary>Which answers to give: those that are kept, or virtual ones too.</summary>
    public SlotUse Output => output;

    public static async ValueTask<AnswerSet> RunAsync(
        FlowPlan plan,
        SlotUse output,
        CancellationToken cancellationToken)
    {
        var run = new FlowRun(plan) { Sampler = new Sampler(output), Depth = CheckDepth.Recheck };
        run.Begin(new Responder { Id = Guid.Empty.ToString() }, cancellationToken);
        await run.FinishAsync(run.Advance()).ConfigureAwait(false);
        return plan.Layout.ToAnswerSet(run.Slots, output);
    }

    public static void Fill(Field field, IReadOnlyList<Check> crossChecks, FlowRun run)
    {
        // A prefilled question picks its own answer, unless its variable must have one from the start.
        if (run.Sampler is null || (run.FieldAt(field.Slot) != field && field.Presence is null))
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

    private static bool Passes(JsonSlice candidate, Field field, IReadOnlyList<Check> crossChecks, FlowRun run) =>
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
