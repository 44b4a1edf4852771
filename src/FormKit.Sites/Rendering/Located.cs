using System.Runtime.CompilerServices;
using System.Text.Encodings.Web;
using Fluid;
using Fluid.Ast;

namespace FormKit.Sites;

/// <summary>
/// Wraps every statement: it keeps the limits, names the place of a failure, and unwinds a <c>return</c>.
/// </summary>
internal sealed class Located(string path, int line, Statement statement) : Statement
{
    public override async ValueTask<Completion> WriteToAsync(
        IFluidOutput output,
        TextEncoder encoder,
        TemplateContext context)
    {
        var rendering = (Rendering)context;
        Tolerance tolerance = rendering.Tolerance;
        TagPlace? outer = tolerance.Place;
        try
        {
            tolerance.Place = tolerance.IsOn ? new TagPlace(path, line) : null;
            context.CancellationToken.ThrowIfCancellationRequested();
            RuntimeHelpers.EnsureSufficientExecutionStack();
            Completion completion = await statement.WriteToAsync(output, encoder, context).ConfigureAwait(false);

            // A loop swallows a break, so each level raises it again until the function is left.
            return rendering.Returned is null ? completion : Completion.Break;
        }
        catch (RenderException fault)
        {
            throw fault.Afresh();
        }
        catch (Exception fault) when (tolerance.GoesOnAfter(fault))
        {
            rendering.Sink.Print(Values.Of(tolerance.Report(new TagPlace(path, line), fault.Message)));
            return Completion.Normal;
        }
        catch (Exception fault)
        {
            bool late = context.CancellationToken.IsCancellationRequested;
            throw new RenderException(
                $"{path}: line {line}", late ? "Rendering passed its time limit." : fault.Message, fault);
        }
        finally
        {
            tolerance.Place = outer;
        }
    }
}
