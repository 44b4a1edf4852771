using FormKit.Validation.Pipeline;

namespace FormKit.Flows.Running;

/// <summary>Takes and checks the answer to an enabled question.</summary>
internal sealed class Ask(QuestionPlan question) : Instruction
{
    private readonly Field? _field = question.Field;

    public override bool Run(FlowRun run)
    {
        if (_field is { IsVirtual: false, SharesSlot: false } && run.IsPlain)
        {
            _field.Take(run);
            return false;
        }

        if (_field is not null)
        {
            Sampling.Sampler.Fill(_field, question.CrossChecks, run);
            run.Prefilled.AddRange(_field.SharesSlot ? [_field] : []);
            Take(_field, run);
        }

        run.Walk?.Asked(question, run);
        return false;
    }

    // A virtual answer is gone once its step has passed, so the submission remembers that there was one.
    private static void Take(Field field, FlowRun run)
    {
        CheckDepth depth = run.Depth;
        bool passedBefore = field.IsVirtual
            && NoAnswer.Is(run.Inputs[field.Slot])
            && run.Walk?.Excuses(run.NameOf(field), run) == true;
        run.Depth = passedBefore && depth == CheckDepth.Full ? CheckDepth.Recheck : depth;
        field.Take(run);
        run.Depth = depth;
        if (field.IsVirtual && (passedBefore || !run.Slots[field.Slot].IsMissing))
        {
            run.Memory.Virtual.Add(run.NameOf(field));
        }
    }
}
