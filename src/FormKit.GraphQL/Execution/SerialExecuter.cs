using GraphQL;
using GraphQL.Execution;

namespace FormKit.GraphQL;

/// <summary>Resolves one field at a time, so that a relation's first parent can load it for all the others.</summary>
internal sealed class SerialExecuter : DocumentExecuter
{
    protected override IExecutionStrategy SelectExecutionStrategy(global::GraphQL.Execution.ExecutionContext context) =>
        SerialExecutionStrategy.Instance;
}
