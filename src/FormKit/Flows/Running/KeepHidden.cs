using FormKit.Conditions;
using FormKit.Formulas;
using FormKit.Json;
using FormKit.Validation.Pipeline;

namespace FormKit.Flows.Running;

/// <summary>
/// Keeps the answer of a question that has <c>keepWhen</c>, in case the question is not asked. It runs before any
/// question of its scope, so that no skipped step or section can pass over it.
/// </summary>
internal sealed class KeepHidden(int slot, Clause condition, BoundFormula? formula, bool takesInput) : Instruction
{
    /// <summary>The question's field, once compiling has come to it.</summary>
    public Field? Field { get; set; }

    public override bool Run(FlowRun run)
    {
        JsonSlice value = formula?.ToAnswer(run.Slots) ?? default;
        if (NoAnswer.Is(value))
        {
            value = takesInput && !NoAnswer.Is(run.Inputs[slot]) && Field?.Shape.Admits(run.Inputs[slot], run) == true
                ? run.Inputs[slot]
                : default;
        }

        if (!value.IsMissing && condition.Matches(run.Slots, default))
        {
            run.Slots[slot] = value;
        }

        return false;
    }
}
