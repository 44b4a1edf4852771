namespace FormKit.Projects.Modules;

/// <summary>A module that was added, replaced or removed.</summary>
public sealed class ModuleChange
{
    internal ModuleChange(string name, string? from, string? to) => (Name, From, To) = (name, from, to);

    /// <summary>The module's name.</summary>
    public string Name { get; }

    /// <summary>The version before. Null if it was added.</summary>
    public string? From { get; }

    /// <summary>The version now. Null if it was removed.</summary>
    public string? To { get; }

    /// <summary>Gives <c>+ core 1.0.0</c>, <c>- core 1.0.0</c> or <c>~ core 1.0.0 -> 1.1.0</c>.</summary>
    public override string ToString() => (From, To) switch
    {
        (null, _) => $"+ {Name} {To}",
        (_, null) => $"- {Name} {From}",
        _ => $"~ {Name} {From} -> {To}",
    };
}
