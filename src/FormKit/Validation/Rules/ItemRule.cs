using System.Text.Json;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary>A rule with one message, which a value must pass, or else each item where the answer is an array.</summary>
internal abstract class ItemRule(Message message) : Check
{
    public sealed override void Run(ValidationRun run, Field field, JsonSlice value)
    {
        if (value.Kind == JsonValueKind.Array ? !value.Items.ToList().TrueForAll(Accepts) : !Accepts(value))
        {
            run.Report(field, message);
        }
    }

    protected abstract bool Accepts(JsonSlice value);
}
