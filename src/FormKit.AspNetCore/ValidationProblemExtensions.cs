using FormKit.Commands;
using FormKit.Submissions;
using FormKit.Validation;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace FormKit;

/// <summary>Reports FormKit's errors as ASP.NET reports its own, by field. Warnings are left out.</summary>
public static class ValidationProblemExtensions
{
    private const string Conflict =
        "The submission has changed meanwhile, or its idempotency key was used with other answers.";

    /// <summary>The 400 reply of a minimal API. A conflict or a closed form is an error with an empty key.</summary>
    /// <param name="result">A result that was not accepted.</param>
    /// <exception cref="InvalidOperationException">It was accepted.</exception>
    public static ValidationProblem ToValidationProblem(this SubmitResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return Describe(ErrorsOf(result));
    }

    /// <summary>The 400 reply of a minimal API.</summary>
    /// <param name="result">A result that did not succeed.</param>
    /// <exception cref="InvalidOperationException">It succeeded.</exception>
    public static ValidationProblem ToValidationProblem(this CommandResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return Describe(ErrorsOf(result.Issues));
    }

    /// <summary>The 400 reply of a minimal API.</summary>
    /// <param name="verdict">A verdict that is not valid.</param>
    /// <exception cref="InvalidOperationException">It is valid.</exception>
    public static ValidationProblem ToValidationProblem(this Verdict verdict)
    {
        ArgumentNullException.ThrowIfNull(verdict);
        return Describe(ErrorsOf(verdict.Issues));
    }

    /// <summary>Adds a result's errors, for a controller's <c>ValidationProblem()</c> or a Razor page.</summary>
    /// <param name="state">The model state.</param>
    /// <param name="result">The result. One that was accepted adds nothing.</param>
    /// <returns>The same model state.</returns>
    public static ModelStateDictionary AddErrors(this ModelStateDictionary state, SubmitResult result)
    {
        ArgumentNullException.ThrowIfNull(state);
        ArgumentNullException.ThrowIfNull(result);
        foreach ((string field, string message) in ErrorsOf(result))
        {
            state.AddModelError(field, message);
        }

        return state;
    }

    private static (string Field, string Message)[] ErrorsOf(SubmitResult result) =>
        result.Status == SubmitStatus.Conflict ? [("", Conflict)] : ErrorsOf(result.Issues);

    private static (string Field, string Message)[] ErrorsOf(IEnumerable<Issue> issues) =>
        [.. issues.Where(issue => issue.Severity == IssueSeverity.Error).Select(issue => (issue.Field, issue.Message))];

    private static ValidationProblem Describe((string Field, string Message)[] errors) => errors.Length == 0
        ? throw new InvalidOperationException("The result has no error. Check that it failed before you report it.")
        : TypedResults.ValidationProblem(
            errors.GroupBy(error => error.Field, error => error.Message)
                .ToDictionary(field => field.Key, field => field.ToArray()));
}
