using FormKit.Diagnostics;

namespace FormKit.Projects.Modules;

/// <summary>Warns where the modules on disk are not those that the project and its modules ask for.</summary>
internal static class ModuleCheck
{
    public static void Run(ProjectReader reader, IReadOnlyList<InstalledModule> installed)
    {
        Dictionary<string, InstalledModule> byName = installed.ToDictionary(module => module.Name);
        if ((reader.Find(Manifest.FileName) ?? reader.Find(Manifest.OlderFileName)) is { } file)
        {
            // A project runs without its manifest, so only an install stops at what is wrong in it.
            var problems = new ProblemList();
            var manifest = new Manifest(reader.ReadJson(file.Path) ?? [], problems);
            file.Report(problems.All.Select(problem => problem with { Severity = IssueSeverity.Warning }));
            Compare(file, manifest.Dependencies, byName);
        }

        foreach (InstalledModule module in installed.Where(module => module.Dependencies.Count > 0))
        {
            if ((reader.Find($"modules/{module.Name}/{Manifest.FileName}")
                ?? reader.Find($"modules/{module.Name}/{ModuleFolder.ValuesFile}")) is { } own)
            {
                Compare(own, module.Dependencies, byName);
            }
        }
    }

    private static void Compare(
        ProjectFile file,
        IEnumerable<KeyValuePair<string, string>> needs,
        Dictionary<string, InstalledModule> installed)
    {
        const string Mend = "Run 'formkit modules install'.";
        foreach ((string name, string range) in needs)
        {
            if (!installed.TryGetValue(name, out InstalledModule? module))
            {
                file.Problems.Warn($"dependencies.{name}", $"The module '{name}' is not installed. {Mend}");
            }
            else if (module.Version is { } version && !Versions.Satisfies(version, range))
            {
                file.Problems.Warn($"dependencies.{name}", $"{name} {version} is installed, not {range}. {Mend}");
            }
        }
    }
}
