namespace FormKit.Projects;

/// <summary>Something wrong with one file of a project.</summary>
public sealed record ProjectProblem
{
    /// <summary>The file's path within the project, with forward slashes.</summary>
    public required string File { get; init; }

    /// <inheritdoc cref="Problem.Place"/>
    public required string Place { get; init; }

    /// <inheritdoc cref="Problem.Message"/>
    public required string Message { get; init; }

    /// <inheritdoc cref="Problem.Severity"/>
    public IssueSeverity Severity { get; init; }

    /// <summary>Gives <c>FILE: PLACE: message</c>, with <c>warning:</c> before the message of a warning.</summary>
    public override string ToString() =>
        $"{File}: {new Problem { Place = Place, Message = Message, Severity = Severity }}";
}
