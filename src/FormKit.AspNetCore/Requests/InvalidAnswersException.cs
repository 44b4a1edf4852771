using FormKit.Validation;

namespace FormKit.AspNetCore.Requests;

/// <summary>Ends a request with the problem document of answers that did not pass.</summary>
internal sealed class InvalidAnswersException(IReadOnlyList<Issue> issues) : Exception("The answers are invalid.")
{
    public IReadOnlyList<Issue> Issues => issues;
}
