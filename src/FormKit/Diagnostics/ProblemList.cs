namespace FormKit.Diagnostics;

/// <summary>Collects the problems of one definition, so that its author sees them all at once.</summary>
internal sealed class ProblemList
{
    private const string Root = "(root)";

    private readonly List<Problem> _problems = [];

    public IReadOnlyList<Problem> All => _problems;

    public int ErrorCount { get; private set; }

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
        // A problem is one line, whatever the names that it quotes hold.
        _problems.Add(new Problem
        {
            Place = place.Length == 0 ? Root : place.ReplaceLineEndings(" "),
            Message = message.ReplaceLineEndings(" "),
            Severity = severity,
        });
        ErrorCount += severity == IssueSeverity.Error ? 1 : 0;
    }
}
