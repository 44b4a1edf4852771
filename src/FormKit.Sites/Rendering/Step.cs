using System.Text.Encodings.Web;
using Fluid;
using Fluid.Ast;

namespace FormKit.Sites;

/// <summary>A statement that is a delegate.</summary>
internal sealed class Step(Func<Rendering, ValueTask<Completion>> run) : Statement
{
    public Step(Action<Rendering> run)
        : this(rendering =>
        {
            run(rendering);
            return new ValueTask<Completion>(Completion.Normal);
        })
    {
    }

    /// <summary>Evaluates an expression, and acts on its value.</summary>
    public static Step With(Expression expression, Action<Rendering, FluidValue> act) => new(async rendering =>
    {
        act(rendering, await expression.EvaluateAsync(rendering).ConfigureAwait(false));
        return Completion.Normal;
    });

    public override ValueTask<Completion> WriteToAsync(
        IFluidOutput output,
        TextEncoder encoder,
        TemplateContext context) =>
        run((Rendering)context);
}
