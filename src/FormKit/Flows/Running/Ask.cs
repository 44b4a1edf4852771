using FormKit.Flows.Sampling;
using FormKit.Json;
using FormKit.Validation.Pipeline;

namespace FormKit.Flows.Running;

/// <summary>Takes and checks the answers to enabled questions that follow one another.</summary>
internal sealed class Ask : Instruction
{
    // Filled while compiling, then only read.
    private readonly List<(QuickPass? Pass, int Slot, QuestionPlan Question)> _questions = [];

    public void Add(QuestionPlan question) =>
        _questions.Add((question.Field?.QuickPass, question.Field?.Slot ?? 0, question));

    public override bool Run(FlowRun run)
    {
        (JsonSlice[] inputs, JsonSlice[] slots, bool plain) = (run.Inputs, run.Slots, run.IsPlain);
        foreach ((
                QuickPass? pass,
                int slot,
                QuestionPlan question) in System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_questions))
        {
            if (plain && pass is not null && pass.Admits(in inputs[slot], slots))
            {
                slots[slot] = inputs[slot];
            }
            else if (!run.GaveUp)
            {
                AskOne(question, run);
            }
        }

        return false;
    }

    private static void AskOne(QuestionPlan question, FlowRun run)
    {
        if (question.Field is { } field)
        {
            Sampler.Fill(field, question.CrossChecks, run);
            if (field.SharesSlot)
            {
                run.Prefilled.Add(field);
            }

            if (field.IsVirtual)
            {
                TakeVirtual(field, question.Tests, run);
            }
            else
            {
                Take(field, run);
            }
        }

        run.Walk?.Asked(question, run);
    }

    // No answer is stored for a cleared default, so the submission remembers not to put the default back.
    private static void Take(Field field, FlowRun run)
    {
        if (run.Walk is { } walk && (!field.Default.IsMissing || field.SharesSlot) && walk.IsCleared(field, run))
        {
            run.Memory.Cleared.Add(run.NameOf(field));
            field.TakeNothing(run);
        }
        else
        {
            field.Take(run);
        }
    }

    // A virtual answer is gone once its step has passed, so the submission remembers that there was one, and how
    // the conditions on it came out.
    private static void TakeVirtual(Field field, IReadOnlyList<RememberedTest> tests, FlowRun run)
    {
        CheckDepth depth = run.Depth;
        string? earlier = NoAnswer.Is(run.Inputs[field.Slot]) ? run.Walk?.Recall(run.NameOf(field), run) : null;
        foreach ((RememberedTest test, char outcome) in tests.Zip(earlier ?? ""))
        {
            test.Recall(outcome, run.Slots);
        }

        run.Depth = earlier is not null && depth == CheckDepth.Full ? CheckDepth.Recheck : depth;
        Take(field, run);
        run.Depth = depth;
        if (earlier is not null || !run.Slots[field.Slot].IsMissing)
        {
            run.Memory.Virtual[run.NameOf(field)] = earlier
                ?? string.Concat(tests.Select(test => test.Outcome(run.Slots)));
        }
    }
}
