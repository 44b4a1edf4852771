namespace FormKit.Sites;

/// <summary>
/// Bounds one walk through a value. A hash can contain itself, and an array that holds another twice doubles the walk
/// with each level, all inside one expression where no deadline is looked at.
/// </summary>
internal sealed class WalkBudget
{
    private const int MaxSteps = 5_000_000;

    private int _steps;
    private long _characters;

    /// <summary>Counts a text that the walk will write. An array can hold one long text many times.</summary>
    public string Count(string text)
    {
        Sink.CheckLength(_characters += text.Length);
        return text;
    }

    public void Step()
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++_steps > MaxSteps)
        {
            throw new ArgumentException($"A value has more than {MaxSteps} parts.");
        }
    }
}
