using FormKit.Formulas.Values;

namespace FormKit.Formulas.Functions;

/// <summary>The functions on numbers. Each takes lists as well, and leaves out arguments that have no value.</summary>
internal static class NumberFunctions
{
    // The gap between 1 and the next number. Adding it rounds 1.005 up, as a person would.
    private const double Gap = 2.220446049250313e-16;

    public static Value Sum(Value[] values, Evaluation work) => Total(Flatten(values, work), work);

    public static Value Count(Value[] values, Evaluation work) => Flatten(values, work).Count;

    public static Value Average(Value[] values, Evaluation work) =>
        Flatten(values, work) is { Count: > 0 } all ? Total(all, work).AsNumber() / all.Count : 0;

    public static Value Extreme(Value[] values, Evaluation work, bool least) =>
        Flatten(values, work).DefaultIfEmpty().Aggregate((best, next) =>
            (least ? Comparisons.IsBelow(next, best) : Comparisons.IsBelow(best, next)) ? next : best);

    public static Value Round(Value[] values, Evaluation work)
    {
        if (NumberAndDecimals(values, work) is not var (number, decimals))
        {
            return double.NaN;
        }

        double scale = Math.Pow(10, decimals);
        double scaled = number * scale * (1 + Gap);
        double whole = Math.Floor(scaled);
        return (scaled - whole >= 0.5 ? whole + 1 : whole) / scale;
    }

    public static Value Truncate(Value[] values, Evaluation work)
    {
        if (NumberAndDecimals(values, work) is not var (number, decimals))
        {
            return double.NaN;
        }

        // Cut as text, since scaling would turn 1.15 into 1.14.
        string text = ((Value)number).AsText();
        int point = text.IndexOf('.', StringComparison.Ordinal);
        if (point < 0 || text.Contains('e', StringComparison.Ordinal))
        {
            return Math.Truncate(number);
        }

        int kept = double.IsInteger(decimals) && decimals > 0 ? (int)Math.Min(decimals, text.Length) : 0;
        return ((Value)text[..Math.Min(text.Length, point + 1 + kept)]).AsNumber();
    }

    /// <summary>Rounds the number as it is stored in binary, as SurveyJS's <c>precision</c> does.</summary>
    public static Value ToFixed(Value[] values) =>
        values is [{ IsNumber: true } number, { IsNumber: true } decimals]
            ? Arithmetic.ToFixed(number.Number, (int)decimals.Number)
            : values.At(0);

    public static Value Total(IEnumerable<Value> values, Evaluation work)
    {
        Value total = 0;
        foreach (Value value in values)
        {
            total = Arithmetic.Add(total, value);
            work.Spend(total.Text.Length / Evaluation.CharactersInStep);
        }

        return total;
    }

    private static (double Number, double Decimals)? NumberAndDecimals(Value[] values, Evaluation work) =>
        Flatten(values, work) switch
        {
            [var number, ..] when !number.IsNumeric() => null,
            [var number, { IsTruthy: true } decimals, ..] =>
                decimals.IsNumeric() ? (number.Number, decimals.Number) : null,
            [var number, ..] => (number.Number, 0),
            _ => null,
        };

    private static List<Value> Flatten(Value[] values, Evaluation work, List<Value>? into = null)
    {
        into ??= new List<Value>(values.Length);
        work.Spend(values.Length);
        foreach (Value value in values)
        {
            if (value.IsList)
            {
                Flatten(value.Items, work, into);
            }
            else if (!value.IsNothing)
            {
                into.Add(value.IsNumeric() ? value.Numeric() : value);
            }
        }

        return into;
    }
}
