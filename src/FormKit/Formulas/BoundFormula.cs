using FormKit.Formulas.Values;
using FormKit.Json;

namespace FormKit.Formulas;

/// <summary>A formula that is ready to be worked out. It never throws, and is thread-safe.</summary>
internal sealed class BoundFormula(Term root, FormulaHost host)
{
    /// <summary>The longest text that a formula gives, so that formulas which build on each other stay small.</summary>
    public const int MaxResultBytes = 1024 * 1024;

    /// <summary>Gives no value where the work passes <see cref="Evaluation.MaxSteps"/>.</summary>
    public Value Evaluate(JsonSlice[] slots, JsonSlice document = default)
    {
        try
        {
            return root.Evaluate(new Evaluation(host, slots, document));
        }
        catch (TimeoutException)
        {
            return default;
        }
    }

    public bool Holds(JsonSlice[] slots, JsonSlice document = default) => Evaluate(slots, document).Holds();

    /// <summary>The result as an answer; missing where there is none.</summary>
    public JsonSlice ToAnswer(JsonSlice[] slots) =>
        Evaluate(slots).ToJson(host.Calendar) is { Length: <= MaxResultBytes } json ? json : default;
}
