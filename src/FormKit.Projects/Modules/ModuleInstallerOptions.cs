namespace FormKit.Projects.Modules;

/// <summary>Where a <see cref="ModuleInstaller"/> gets modules, and which.</summary>
public sealed class ModuleInstallerOptions
{
    /// <summary>
    /// A folder of <c>NAME/VERSION/</c>, or its URL. A module's entry under <c>registries</c> in the manifest comes
    /// before it, and the lock file's after it. There is no default.
    /// </summary>
    public string? Registry { get; init; }

    /// <summary>
    /// Whether dev dependencies are installed too, and named modules become such. The default is false.
    /// </summary>
    public bool Dev { get; init; }

    /// <summary>
    /// Reaches registries over HTTP, and is not disposed. The default follows no redirect, and reaches any address that
    /// the project's files name, so give a guarded one for a project that you do not trust.
    /// </summary>
    public HttpClient? HttpClient { get; init; }

    /// <summary>The time for one request, with its body. The default is 100 seconds.</summary>
    public TimeSpan RequestTimeout { get; init; } = TimeSpan.FromSeconds(100);
}
