namespace FormKit.Scripting;

/// <summary>The limits of one call of a script. Passing one fails the rule or the variable.</summary>
public sealed class ScriptOptions
{
    private const int LeastMemory = 1024 * 1024;

    /// <summary>How long it may compute, not counting waits for <c>fetch</c>. The default is 2 seconds.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(2);

    /// <summary>How many bytes it may allocate in all. The default is 64 MB.</summary>
    public long MaxMemoryBytes { get; set; } = 64 * 1024 * 1024;

    /// <summary>How deep a function may call itself. The default is 200.</summary>
    public int MaxRecursion { get; set; } = 200;

    /// <summary>How often it may call <c>fetch</c>. The default is 20.</summary>
    public int MaxFetches { get; set; } = 20;

    internal ScriptOptions Copy() => (ScriptOptions)MemberwiseClone();

    internal string? FindMistake() =>
        this switch
        {
            { MaxMemoryBytes: < LeastMemory or > int.MaxValue } =>
                "Set ScriptOptions.MaxMemoryBytes between 1 MB and 2 GB.",
            { MaxRecursion: < 1 } => "Set ScriptOptions.MaxRecursion to at least 1.",
            { MaxFetches: < 0 } => "Set ScriptOptions.MaxFetches to 0 or more.",
            _ when Timeout <= TimeSpan.Zero || Timeout > TimeSpan.FromHours(1) =>
                "Set ScriptOptions.Timeout above zero and to at most an hour.",
            _ => null,
        };
}
