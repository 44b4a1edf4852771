using FormKit.Formulas.Values;

namespace FormKit.Formulas;

/// <summary>A part of a formula whose names have been bound.</summary>
internal abstract class Term
{
    /// <summary>Whether it is a list whose order counts when it is compared, as a ranking's does.</summary>
    public bool IsOrdered { get; init; }

    public static Term Of(Value constant) => new Computed(_ => constant);

    public static Term Of(Func<Evaluation, Value> compute, bool isOrdered = false) =>
        new Computed(compute) { IsOrdered = isOrdered };

    public static Value[] EvaluateAll(Term[] terms, Evaluation work)
    {
        var values = new Value[terms.Length];
        for (int at = 0; at < terms.Length; at++)
        {
            values[at] = terms[at].Evaluate(work);
        }

        return values;
    }

    public abstract Value Evaluate(Evaluation work);

    private sealed class Computed(Func<Evaluation, Value> compute) : Term
    {
        public override Value Evaluate(Evaluation work) => compute(work);
    }
}
