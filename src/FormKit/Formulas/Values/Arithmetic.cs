using System.Globalization;

namespace FormKit.Formulas.Values;

/// <summary>
/// Sums and products. A result is rounded to the decimals that its operands call for, so 0.1 + 0.2 is 0.3, and amounts
/// of up to 15 digits are exact.
/// </summary>
internal static class Arithmetic
{
    private const int MostDecimals = 100;

    // Below this size, and with no more decimals than there are powers here, scaling to a whole number is exact.
    private const double LargestScaled = 1e9;
    private static readonly double[] Powers = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];

    /// <summary>What an empty operand counts as, beside another.</summary>
    public static Value OrNeutral(Value value, Value other) => value switch
    {
        { IsEmpty: false } => value,
        _ when other.IsNumber => 0,
        { IsText: true } => value,
        _ when other.IsText => "",
        _ => other.IsList ? Value.EmptyList : 0,
    };

    /// <summary>The <c>+</c> operator, which also joins texts and lists.</summary>
    public static Value Plus(Value left, Value right)
    {
        if (!(left.IsList || right.IsList) || (left.IsNumeric() && right.IsNumeric()))
        {
            return Add(left, right);
        }

        (Value list, Value other) = left.IsList ? (left, right) : (right, left);
        return other.Kind switch
        {
            ValueKind.List => Value.Of([.. left.Items, .. right.Items]),
            ValueKind.Text when left.IsList => Conversions.Join(list.Items, ", ") + other.Text,
            ValueKind.Text => other.Text + Conversions.Join(list.Items, ", "),
            ValueKind.Number => list.Items.Where(item => item.IsNumber).Append(other).Aggregate((Value)0, Add),
            _ => Add(left, right),
        };
    }

    /// <summary>JavaScript's <c>+</c>, with a sum rounded.</summary>
    public static Value Add(Value left, Value right) =>
        left.Kind >= ValueKind.Text || right.Kind >= ValueKind.Text
            ? left.AsText() + right.AsText()
            : Round(left.AsNumber() + right.AsNumber(), Math.Max(Decimals(left), Decimals(right)));

    public static double Subtract(Value left, Value right) =>
        Round(left.AsNumber() - right.AsNumber(), Math.Max(Decimals(left), Decimals(right)));

    public static double Multiply(Value left, Value right) =>
        Round(left.AsNumber() * right.AsNumber(), Decimals(left) + Decimals(right));

    public static double Power(double number, double exponent) =>
        Math.Abs(number) == 1 && !double.IsFinite(exponent) ? double.NaN : Math.Pow(number, exponent);

    /// <summary>JavaScript's <c>toFixed</c>, read back as a number.</summary>
    public static double ToFixed(double number, int decimals)
    {
        if (!double.IsFinite(number))
        {
            return number;
        }

        // A tie goes away from zero. A step to the next number up does that, and changes no other result.
        double nudged = IsTie(number, decimals) ? Math.CopySign(Math.BitIncrement(Math.Abs(number)), number) : number;
        string format = "F" + Math.Clamp(decimals, 0, MostDecimals).ToString(CultureInfo.InvariantCulture);
        return double.Parse(nudged.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    // A binary fraction ends in a 5 at the decimal place of its last bit.
    private static bool IsTie(double number, int decimals) =>
        Math.Abs(Math.ScaleB(number, decimals + 1) % 2) == 1 && decimals < Powers.Length && number < LargestScaled;

    private static double Round(double result, int decimals)
    {
        if (decimals == 0)
        {
            return result;
        }

        return decimals < Powers.Length && Math.Abs(result) < LargestScaled
            ? Math.Round(result * Powers[decimals]) / Powers[decimals]
            : ToFixed(result, decimals);
    }

    private static int Decimals(Value value)
    {
        if (value.IsNumber && Math.Abs(value.Number) < LargestScaled)
        {
            for (int count = 0; count < Powers.Length; count++)
            {
                if (Math.Round(value.Number * Powers[count]) / Powers[count] == value.Number)
                {
                    return count;
                }
            }
        }

        if (!value.IsNumeric() || (value.IsNumber && double.IsInteger(value.Number)))
        {
            return 0;
        }

        string text = value.AsText();
        return text.IndexOf('.', StringComparison.Ordinal) is >= 0 and int point ? text.Length - point - 1 : 0;
    }
}
