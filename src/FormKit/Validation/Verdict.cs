using FormKit.Validation.Pipeline;

namespace FormKit.Validation;

/// <summary>What validation found, and the answers that it kept.</summary>
public sealed class Verdict
{
    private readonly KeptAnswers _kept;
    private AnswerSet? _answers;

    internal Verdict(KeptAnswers kept, Issue[] issues, bool isValid)
    {
        _kept = kept;
        Issues = issues;
        IsValid = isValid;
    }

    /// <summary>Whether no issue is an error.</summary>
    public bool IsValid { get; }

    /// <summary>
    /// False where the answers were refused unread: malformed JSON, a repeated key, a lone surrogate, or past a limit.
    /// The one issue then says which.
    /// </summary>
    public bool IsReadable => _kept.Layout is not null;

    /// <summary>The errors and warnings.</summary>
    public IReadOnlyList<Issue> Issues { get; }

    /// <summary>
    /// The answers to enabled questions, wrong ones too, with defaults and variables. Hidden, undeclared and virtual
    /// answers are left out.
    /// </summary>
    public AnswerSet Answers => _answers ??= _kept.ToAnswerSet();

    /// <summary>Where the flow sends the responder, if anywhere. Null unless the answers are valid.</summary>
    public RedirectTarget? Redirect { get; internal init; }

    /// <summary>The values that a commit must claim for <c>unique</c> to hold.</summary>
    internal IReadOnlyList<UniqueValue> UniqueValues { get; init; } = [];

    /// <summary>What to store beside the answers for a later pass over them, as JSON.</summary>
    internal string? Memory { get; init; }

    internal static Verdict Refuse(Issue refusal) => new(default, [refusal], isValid: false);
}
