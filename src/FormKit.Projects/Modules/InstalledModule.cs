namespace FormKit.Projects.Modules;

/// <summary>A folder under <c>modules</c>, as it describes itself.</summary>
public sealed class InstalledModule
{
    internal InstalledModule(string name, string? version, IReadOnlyDictionary<string, string> dependencies)
    {
        Name = name;
        Version = version;
        Dependencies = dependencies;
    }

    /// <summary>The folder's name.</summary>
    public string Name { get; }

    /// <summary>Null if the module states none.</summary>
    public string? Version { get; }

    /// <summary>The range of versions that it needs of each other module.</summary>
    public IReadOnlyDictionary<string, string> Dependencies { get; }
}
