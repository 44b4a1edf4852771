using FormKit.Diagnostics;

namespace FormKit.Projects.Modules;

/// <summary>Ends a change of modules for a reason that the user can mend. It becomes the result's error.</summary>
internal sealed class ModuleException(string message) : Exception(message)
{
    /// <summary>Whether the reason is that no set of the offered versions meets every range.</summary>
    public bool IsConflict { get; init; }

    public static void ThrowIfErrors(string file, ProblemList problems)
    {
        if (problems.ErrorCount > 0)
        {
            throw new ModuleException(
                string.Join('\n', problems.All.Take(ModuleJson.MaxListed).Select(problem => $"{file}: {problem}")));
        }
    }
}
