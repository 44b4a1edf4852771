using FormKit.Json;
using FormKit.Validation.Pipeline;

namespace FormKit.Flows.Running;

/// <summary>Runs, at the end of a step, a rule that reads two answers.</summary>
internal sealed class CrossCheck(Field field, Check check) : Instruction
{
    public override bool Run(FlowRun run)
    {
        JsonSlice value = run.Slots[field.Slot];
        CheckDepth depth = run.Depth;
        if (value.IsMissing || depth == CheckDepth.Follow || run.Mistyped[field.Slot] || !run.WasAsked(field))
        {
            return false;
        }

        run.Depth = run.Walk?.IsUnedited(run.Items?.Slot ?? field.Slot, run) == true ? CheckDepth.Recheck : depth;
        field.Apply(check, run, value);
        run.Depth = depth;
        return false;
    }
}
