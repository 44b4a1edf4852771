namespace FormKit.Projects.Modules.Resolution;

/// <summary>What the resolver may choose from.</summary>
internal interface IReleaseSource
{
    /// <summary>A module's versions, the most wanted first. Empty if there is no such module.</summary>
    Task<string[]> VersionsAsync(string name, CancellationToken cancellationToken);

    Task<IReadOnlyDictionary<string, string>> DependenciesAsync(
        string name,
        string version,
        CancellationToken cancellationToken);

    /// <summary>Where a module was looked for, to be named in a message.</summary>
    string PlaceOf(string name);
}
