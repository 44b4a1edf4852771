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
        _questions.Add((question.IsOrdinary ? question.Field?.QuickPass : null, question.Field?.Slot ?? 0, question));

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
            if (!question.IsReadOnly)
            {
                Sampler.Fill(field, question.CrossChecks, run);
            }

            if (field.SharesSlot)
            {
                run.Prefilled.Add(field);
            }

            if (field.IsVirtual)
            {
                TakeVirtual(question, field, run);
            }
            else
            {
                question.Take(field, run);
            }
        }

        run.Walk?.Asked(question, run);
    }

    // A virtual answer is gone once its step has passed, so the submission remembers that there was one, and how
    // the conditions on it came out.
    private static void TakeVirtual(QuestionPlan question, Field field, FlowRun run)
    {
        IReadOnlyList<RememberedTest> tests = question.Tests;
        CheckDepth depth = run.Depth;
        string? earlier = NoAnswer.Is(run.Inputs[field.Slot]) ? run.Walk?.Recall(run.NameOf(field), run) : null;
        foreach ((RememberedTest test, char outcome) in tests.Zip(earlier ?? ""))
        {
            test.Recall(outcome, run.Slots);
        }

        run.Depth = earlier is not null && depth == CheckDepth.Full ? CheckDepth.Recheck : depth;
        question.Take(field, run);
        run.Depth = depth;
        if (earlier is not null || !run.Slots[field.Slot].IsMissing)
        {
            run.Memory.Virtual[run.NameOf(field)] = earlier
                ?? string.Concat(tests.Select(test => test.Outcome(run.Slots)));
        }
    }
}
