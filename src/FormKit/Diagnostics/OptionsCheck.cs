using Microsoft.Extensions.Options;

namespace FormKit.Diagnostics;

/// <summary>Validates options by a function that lists their problems, and names the options in each.</summary>
internal sealed class OptionsCheck<T>(Func<T, IEnumerable<string>> findProblems) : IValidateOptions<T>
    where T : class
{
    public ValidateOptionsResult Validate(string? name, T options)
    {
        string owner = string.IsNullOrEmpty(name) ? typeof(T).Name : $"{typeof(T).Name} of '{name}'";
        string[] problems = [.. findProblems(options).Select(problem => $"{owner}: {problem}")];
        return problems.Length == 0 ? ValidateOptionsResult.Success : ValidateOptionsResult.Fail(problems);
    }
}
