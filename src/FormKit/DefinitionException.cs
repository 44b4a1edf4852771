namespace FormKit;

/// <summary>Thrown when a flow, a validator or a condition cannot be loaded. It lists every problem at once.</summary>
public sealed class DefinitionException : Exception
{
    internal DefinitionException(string subject, IReadOnlyList<Problem> problems)
        : base($"{subject} cannot be loaded:{string.Concat(problems.Select(problem => $"\n  {problem}"))}")
    {
        Problems = problems;
    }

    /// <summary>The errors and warnings that were found.</summary>
    public IReadOnlyList<Problem> Problems { get; }
}
