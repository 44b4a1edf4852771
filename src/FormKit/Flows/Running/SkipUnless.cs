using FormKit.Conditions;

namespace FormKit.Flows.Running;

/// <summary>Jumps past a group, a step or a question whose condition does not hold.</summary>
internal sealed class SkipUnless(Clause condition) : Instruction
{
    public int Target { get; set; }

    public override bool Run(FlowRun run)
    {
        if (!condition.Matches(run.Slots, default))
        {
            run.Next = Target;
        }

        return false;
    }
}
