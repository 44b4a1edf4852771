using FormKit.Formulas.Values;

namespace FormKit.Formulas;

/// <summary>Applies operators of one rank from left to right.</summary>
internal sealed class OperatorChain(Term first, (Operator Operator, Term Operand)[] rest) : Term
{
    public override Value Evaluate(Evaluation work)
    {
        work.Spend(rest.Length);
        Value result = first.Evaluate(work);
        bool inOrder = first.IsOrdered;
        foreach ((Operator applied, Term operand) in rest)
        {
            if ((applied == Operator.And && result.Is(false)) || (applied == Operator.Or && result.Is(true)))
            {
                return result;
            }

            Value right = operand.Evaluate(work);
            result = applied <= Operator.Power
                ? Calculate(applied, result, right, work)
                : Compare(applied, result, right, inOrder || operand.IsOrdered, work);
            inOrder = false;
        }

        return result;
    }

    private static Value Calculate(Operator applied, Value left, Value right, Evaluation work)
    {
        left = Arithmetic.OrNeutral(left, right);
        right = Arithmetic.OrNeutral(right, left);
        Value result = applied switch
        {
            Operator.Or => left.IsTruthy ? left : right,
            Operator.And => left.IsTruthy ? right : left,
            Operator.Plus => Arithmetic.Plus(left, right),
            Operator.Minus => Arithmetic.Subtract(left, right),
            Operator.Times => Arithmetic.Multiply(left, right),
            Operator.Power => Arithmetic.Power(left.AsNumber(), right.AsNumber()),
            _ when !right.IsTruthy => Value.Null,
            Operator.Divide => left.AsNumber() / right.AsNumber(),
            _ => left.AsNumber() % right.AsNumber(),
        };
        work.Spend(result.Items.Length + (result.Text.Length / Evaluation.CharactersInStep));
        return result;
    }

    private static bool Compare(Operator applied, Value left, Value right, bool inOrder, Evaluation work) =>
        applied switch
        {
            Operator.Equal => Comparisons.Equal(left, right, inOrder, work),
            Operator.NotEqual => !Comparisons.Equal(left, right, inOrder, work),
            Operator.Less => Comparisons.Less(left, right, work),
            Operator.Greater => Comparisons.Greater(left, right, work),
            Operator.LessOrEqual => Comparisons.Equal(left, right, false, work) || Comparisons.Less(left, right, work),
            Operator.GreaterOrEqual =>
                Comparisons.Equal(left, right, false, work) || Comparisons.Greater(left, right, work),
            Operator.Contains => Comparisons.Contains(left, right, work),
            Operator.NotContains => Comparisons.NotContains(left, right, work),
            Operator.AnyOf => Comparisons.AnyOf(left, right, work),
            Operator.NoneOf => !Comparisons.AnyOf(left, right, work),
            _ => Comparisons.AllOf(left, right, work),
        };
}
