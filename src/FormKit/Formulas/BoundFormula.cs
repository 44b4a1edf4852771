using FormKit.Formulas.Values;
using FormKit.Json;

namespace FormKit.Formulas;

/// <summary>A formula that is ready to be worked out. It never throws, and is thread-safe.</summary>
internal sealed class BoundFormula(Term root, FormulaHost host)
{
    /// <summary>The longest text that a formula gives, so that formulas which build on each other stay small.</summary>
    public const int MaxResultBytes = 1024 * 1024;

    /// <summary>Gives no value where the work passes <see cref="Evaluation.MaxSteps"/>.</summary>
    public Value Evaluate(JsonSlice[] slots, JsonSlice document = default) =>
        Evaluate(new Evaluation(host, slots, document));

    public bool Holds(JsonSlice[] slots, JsonSlice document = default) => Evaluate(slots, document).Holds();

    /// <summary>The result as an answer; missing where there is none.</summary>
    public JsonSlice ToAnswer(JsonSlice[] slots) => ToAnswer(slots, out _);

    /// <summary>Also gives what it cost: its steps, and one more for each byte of the result.</summary>
    public JsonSlice ToAnswer(JsonSlice[] slots, out long cost)
    {
        var work = new Evaluation(host, slots, default);
        JsonSlice json = Evaluate(work).ToJson(host.Calendar);
        cost = work.Steps + json.Length;
        return json.Length <= MaxResultBytes ? json : default;
    }

    private Value Evaluate(Evaluation work)
    {
        try
        {
            return root.Evaluate(work);
        }
        catch (TimeoutException)
        {
            return default;
        }
    }
}
