namespace FormKit.Projects.Modules;

/// <summary>What a <see cref="ModuleInstaller"/> or a <see cref="ModulePublisher"/> did.</summary>
public sealed class ModuleResult
{
    internal ModuleResult()
    {
    }

    /// <summary>False if nothing was changed, for the reason in <see cref="Error"/>.</summary>
    public bool Succeeded => Error is null;

    /// <summary>
    /// A conflict with its chains, a stale lock, or a faulty file or release. It may have several lines.
    /// </summary>
    public string? Error { get; internal init; }

    /// <summary>The folders under <c>modules</c> that were added, replaced or removed, by name.</summary>
    public IReadOnlyList<ModuleChange> Changes { get; internal init; } = [];

    /// <summary>What else the user should know, such as where an edited module was put aside.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];
}
