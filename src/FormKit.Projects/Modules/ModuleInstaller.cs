using FormKit.Projects.Modules.Installing;

namespace FormKit.Projects.Modules;

/// <summary>
/// Changes the modules of a project folder, with its <c>pos-module.json</c> and lock file. A call that fails changes
/// nothing. What the user can mend is the result's error; an <see cref="IOException"/> means that the project or a
/// registry could not be read or written, or that another call is at work on the project.
/// </summary>
public sealed class ModuleInstaller
{
    private readonly string _root;
    private readonly ModuleInstallerOptions _options;

    /// <summary>Reads nothing until it is called.</summary>
    /// <exception cref="DirectoryNotFoundException">There is no such folder.</exception>
    public ModuleInstaller(string projectPath, ModuleInstallerOptions? options = null)
    {
        _root = ProjectFolder.Locate(projectPath);
        _options = options ?? new ModuleInstallerOptions();
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(_options.RequestTimeout, TimeSpan.Zero);
    }

    /// <summary>Installs what the manifest asks for, and keeps each locked version that still fits.</summary>
    /// <param name="modules">Modules to add first, each as <c>NAME</c> or <c>NAME@RANGE</c>.</param>
    /// <param name="cancellationToken">Stops the call, with nothing changed.</param>
    public Task<ModuleResult> InstallAsync(
        IEnumerable<string>? modules = null,
        CancellationToken cancellationToken = default) =>
        RunAsync(run => run.InstallAsync(Parse(modules), cancellationToken));

    /// <summary>Installs exactly what the lock file says, and fails if that is missing or stale.</summary>
    public Task<ModuleResult> InstallFrozenAsync(CancellationToken cancellationToken = default) =>
        RunAsync(run => run.InstallFrozenAsync(cancellationToken));

    /// <summary>
    /// Moves modules to the highest versions in their ranges. An exact pin moves only if it is named.
    /// </summary>
    /// <param name="modules">
    /// Each as <c>NAME</c>, or <c>NAME@RANGE</c> to change its range. None stands for all.
    /// </param>
    /// <param name="cancellationToken">Stops the call, with nothing changed.</param>
    public Task<ModuleResult> UpdateAsync(
        IEnumerable<string>? modules = null,
        CancellationToken cancellationToken = default) =>
        RunAsync(run => run.UpdateAsync(Parse(modules), cancellationToken));

    /// <summary>Takes modules out of the manifest, and removes all that nothing needs any more.</summary>
    public Task<ModuleResult> RemoveAsync(IEnumerable<string> modules, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(modules);
        return RunAsync(run => run.RemoveAsync(Parse(modules), cancellationToken));
    }

    /// <summary>Moves an older project's module list, lock and identity into today's files.</summary>
    /// <param name="ownModule">The module that the project itself is, where several could be.</param>
    public ModuleResult Migrate(string? ownModule = null)
    {
        try
        {
            using var staging = new Staging(_root);
            return new ModuleResult { Notes = Migration.Run(_root, ownModule) };
        }
        catch (ModuleException exception)
        {
            return new ModuleResult { Error = exception.Message };
        }
    }

    private static List<(string Name, string? Range)> Parse(IEnumerable<string>? modules) =>
        [.. (modules ?? []).Select(Parse)];

    private static (string, string?) Parse(string module)
    {
        string[] parts = module.Split('@', 2, StringSplitOptions.TrimEntries);
        return parts switch
        {
            [var name, ..] when !SafeNames.IsModule(name) => throw new ModuleException(
                $"'{SafeNames.Show(name)}' cannot be a module's name. {SafeNames.ModuleRule}"),
            [_] or [_, "" or "latest"] => (parts[0], null),
            _ when Versions.IsRange(parts[1]) => (parts[0], parts[1]),
            _ => throw new ModuleException(
                $"'{SafeNames.Show(parts[1])}' is no range of versions. Write one such as {parts[0]}@^1.2.0."),
        };
    }

    private async Task<ModuleResult> RunAsync(Func<Installation, Task<ModuleResult>> action)
    {
        try
        {
            using var staging = new Staging(_root);
            using var installation = new Installation(_root, _options, staging);
            return await action(installation).ConfigureAwait(false);
        }
        catch (ModuleException exception)
        {
            return new ModuleResult { Error = exception.Message };
        }
    }
}
