using GraphQL;
using GraphQL.Execution;
using ExecutionContext = GraphQL.Execution.ExecutionContext;

namespace FormKit.GraphQL;

/// <summary>Resolves one field at a time, so that a relation's first parent can load it for all the others.</summary>
internal sealed class SerialExecuter : DocumentExecuter
{
    private readonly CountingStrategy _strategy = new();

    protected override IExecutionStrategy SelectExecutionStrategy(ExecutionContext context) => _strategy;

    // Fields are counted here and not in their resolver, which introspection does not go through.
    private sealed class CountingStrategy : SerialExecutionStrategy
    {
        protected override Task ExecuteNodeAsync(ExecutionContext context, ExecutionNode node)
        {
            if (node is { IndexInParentNode: null, Parent: not null })
            {
                ((GraphRun)context.UserContext[GraphRun.Key]!).Spend(1);
            }

            return base.ExecuteNodeAsync(context, node);
        }
    }
}
