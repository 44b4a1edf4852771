namespace FormKit.Diagnostics;

/// <summary>Collects the problems of one definition, so that its author sees them all at once.</summary>
internal sealed class ProblemList
{
    private const string Root = "(root)";

    private readonly List<Problem> _problems = [];
    private readonly HashSet<Problem> _formulaFaults = [];

    public IReadOnlyList<Problem> All => _problems;

    public int ErrorCount { get; private set; }

    /// <summary>Renames the places of later problems, where what is compiled is not what its author wrote.</summary>
    public Func<string, string>? Relocate { get; set; }

    public static string Join(string place, string name) => place.Length == 0 ? name : $"{place}.{name}";

    public static string Join(string place, int index) => Join(place, $"{index}");

    public void Error(string place, string message) => Add(place, message, IssueSeverity.Error);

    public void Warn(string place, string message) => Add(place, message, IssueSeverity.Warning);

    public void ThrowIfErrors(string subject)
    {
        if (ErrorCount > 0)
        {
            throw new DefinitionException(subject, _problems);
        }
    }

    private void Add(string place, string message, IssueSeverity severity)
    {
        place = Relocate?.Invoke(place) ?? place;

        // A problem is one line, whatever the names that it quotes hold.
        var problem = new Problem
        {
            Place = place.Length == 0 ? Root : place.ReplaceLineEndings(" "),
            Message = message.ReplaceLineEndings(" "),
            Severity = severity,
        };
        if (_formulaFaults.Contains(problem))
        {
            return;
        }

        // One formula can be bound in several places of the program, but its author wrote it once.
        _formulaFaults.UnionWith(message.StartsWith("Column ", StringComparison.Ordinal) ? [problem] : []);
        _problems.Add(problem);
        ErrorCount += severity == IssueSeverity.Error ? 1 : 0;
    }
}
