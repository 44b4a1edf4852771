using Fluid;
using Fluid.Ast;

namespace FormKit.Sites;

/// <summary>An expression that is a delegate.</summary>
internal sealed class Computed(Func<Rendering, ValueTask<FluidValue>> compute) : Expression
{
    public static Computed List(IReadOnlyList<Expression> items) => new(async rendering =>
    {
        List<FluidValue> values = [];
        foreach (Expression item in items)
        {
            values.Add(await item.EvaluateAsync(rendering).ConfigureAwait(false));
        }

        return ArrayValue.Create(values);
    });

    public override ValueTask<FluidValue> EvaluateAsync(TemplateContext context) => compute((Rendering)context);
}
