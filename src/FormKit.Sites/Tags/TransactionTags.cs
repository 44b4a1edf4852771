using Fluid.Ast;

namespace FormKit.Sites;

/// <summary><c>transaction</c> and <c>rollback</c>.</summary>
internal static class TransactionTags
{
    private const decimal LongestSeconds = 24 * 60 * 60;

    public static Dictionary<string, TagReader> All => new()
    {
        ["transaction"] = Transaction,
        ["rollback"] = (_, _) => new Step(Rollback),
    };

    /// <summary>Whether it is a <c>rollback</c> on its way out of the block, which no <c>catch</c> may stop.</summary>
    public static bool IsRollback(RenderException fault) => fault.InnerException is RollbackException;

    private static void Rollback(Rendering rendering) => throw (rendering.Visit.Services.Database.InTransaction
        ? new RollbackException()
        : new InvalidOperationException("There is nothing to roll back. Put 'rollback' inside a 'transaction'."));

    private static Step Transaction(Markup markup, TemplateParser parser)
    {
        Named options = markup.Arguments().Named;
        Template block = parser.Block(markup);
        return new Step(async rendering =>
        {
            decimal seconds = (await options.ToHashAsync(rendering).ConfigureAwait(false))["timeout"].Number();
            using var limit = new CancellationTokenSource(
                seconds > 0
                    ? TimeSpan.FromSeconds((double)Math.Min(seconds, LongestSeconds))
                    : Timeout.InfiniteTimeSpan,
                rendering.Visit.Services.Time);
            CancellationToken outer = rendering.CancellationToken;
            using var either = CancellationTokenSource.CreateLinkedTokenSource(outer, limit.Token);
            try
            {
                rendering.CancellationToken = either.Token;
                return await RunAsync(block, rendering).ConfigureAwait(false);
            }
            catch (Exception fault) when (fault is RenderException or OperationCanceledException
                && limit.IsCancellationRequested)
            {
                throw new TimeoutException("The transaction passed its timeout, and was rolled back.", fault);
            }
            finally
            {
                rendering.CancellationToken = outer;
            }
        });
    }

    private static async Task<Completion> RunAsync(Template block, Rendering rendering)
    {
        Completion completion = Completion.Normal;
        try
        {
            await rendering.Visit.Services.Database.InTransactionAsync(WorkAsync, rendering.CancellationToken)
                .ConfigureAwait(false);
            return completion;
        }
        finally
        {
            rendering.Visit.Constants = null;
        }

        async Task<bool> WorkAsync()
        {
            try
            {
                completion = await block.RunAsync(rendering).ConfigureAwait(false);
                rendering.CancellationToken.ThrowIfCancellationRequested();
                return true;
            }
            catch (RenderException fault) when (IsRollback(fault))
            {
                return false;
            }
        }
    }

    private sealed class RollbackException() : Exception("The transaction was rolled back.");
}
