using System.Text.Encodings.Web;
using Fluid;
using Fluid.Ast;

namespace FormKit.Sites;

/// <summary>Statements in a row: a whole file, or a block. It is immutable.</summary>
internal sealed class Template(IReadOnlyList<Statement> statements) : Statement
{
    public async ValueTask<Completion> RunAsync(Rendering rendering)
    {
        for (int i = 0; i < statements.Count; i++)
        {
            Completion completion =
                await statements[i].WriteToAsync(rendering.Sink, HtmlEncoder.Default, rendering).ConfigureAwait(false);
            if (completion != Completion.Normal)
            {
                return completion;
            }
        }

        return Completion.Normal;
    }

    // A block that is empty still counts as a step, so that no loop escapes the time limit.
    public override ValueTask<Completion> WriteToAsync(
        IFluidOutput output,
        TextEncoder encoder,
        TemplateContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        return RunAsync((Rendering)context);
    }
}
