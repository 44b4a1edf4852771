using Fluid;
using Fluid.Ast;

namespace FormKit.Sites;

/// <summary>An operator, with the meaning that it has in Ruby's Liquid: nothing is ordered against nil.</summary>
internal sealed class Comparison(Expression left, string symbol, Expression right) : Expression
{
    public static bool AreEqual(FluidValue a, FluidValue b, WalkBudget? budget = null) => (a, b) switch
    {
        (BlankValue, _) => b.IsBlank(),
        (EmptyValue, _) => (b is StringValue && b.Text().Length == 0)
            || b is ArrayValue { Values.Count: 0 } or HashValue { Members.Count: 0 },
        (_, BlankValue or EmptyValue) => AreEqual(b, a),
        _ when a.IsNil() || b.IsNil() => a.IsNil() && b.IsNil(),
        (HashValue x, HashValue y) => x.Members.Count == y.Members.Count
            && x.Members.All(one => y.Members.ContainsKey(one.Key) && Nested(one.Value, y[one.Key], budget ??= new())),
        (ArrayValue x, ArrayValue y) =>
            x.Values.Count == y.Values.Count
            && x.Values.Zip(y.Values).All(pair => Nested(pair.First, pair.Second, budget ??= new())),
        _ => a.Type == b.Type && a.Equals(b),
    };

    public override async ValueTask<FluidValue> EvaluateAsync(TemplateContext context)
    {
        FluidValue a = await left.EvaluateAsync(context).ConfigureAwait(false);
        if (symbol is "and" or "or" && a.IsTruthy() == (symbol == "or"))
        {
            return BooleanValue.Create(symbol == "or");
        }

        FluidValue b = await right.EvaluateAsync(context).ConfigureAwait(false);
        return BooleanValue.Create(symbol switch
        {
            "and" or "or" => b.IsTruthy(),
            "==" => AreEqual(a, b),
            "!=" or "<>" => !AreEqual(a, b),
            "<" => Order(a, b) < 0,
            "<=" => Order(a, b) <= 0,
            ">" => Order(a, b) > 0,
            ">=" => Order(a, b) >= 0,
            _ => !b.IsNil() && a switch
            {
                StringValue => a.Text().Contains(b.Text(), StringComparison.Ordinal),
                HashValue hash => hash.Members.ContainsKey(b.Text()),
                _ => a.Items().Any(item => AreEqual(item, b)),
            },
        });
    }

    private static bool Nested(FluidValue a, FluidValue b, WalkBudget budget)
    {
        budget.Step();
        return ReferenceEquals(a, b) || AreEqual(a, b, budget);
    }

    private static int? Order(FluidValue a, FluidValue b) => (a, b) switch
    {
        (NumberValue, NumberValue) => a.Number().CompareTo(b.Number()),
        (StringValue, StringValue) => string.CompareOrdinal(a.Text(), b.Text()),
        (DateTimeValue, _) or (_, DateTimeValue) =>
            (TimeFilters.Absolute(a, TimeZoneInfo.Utc) - TimeFilters.Absolute(b, TimeZoneInfo.Utc))
                ?.CompareTo(TimeSpan.Zero),
        _ => null,
    };
}
