using FormKit.Validation.Pipeline;

namespace FormKit.Flows.Running;

/// <summary>Takes an external variable's value.</summary>
internal sealed class TakeExternal(Field field) : Instruction
{
    public override bool Run(FlowRun run)
    {
        Sampling.Sampler.Fill(field, [], run);
        field.Take(run);
        return false;
    }
}
