using FormKit.Flows.Content;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Shapes;
using FormKit.Validation.Wording;

namespace FormKit.Flows.Running;

/// <summary>
/// A compiled question, or a repeating group as a whole. Its lists are filled while compiling, then only read.
/// </summary>
internal sealed class QuestionPlan(QuestionType type, Label label)
{
    public QuestionType Type => type;

    public Label Label => label;

    public Question? Source { get; init; }

    /// <summary>Null for a type that has no answer of its own.</summary>
    public Field? Field { get; init; }

    public ChoiceList? Choices => (Field?.Shape as ChoiceShape)?.Choices;

    public Label? Help { get; init; }

    public Label? ConfirmationText { get; init; }

    public Label? Placeholder { get; init; }

    /// <summary>The grid whose row this is.</summary>
    public QuestionPlan? Grid { get; init; }

    /// <summary>Whether a condition or an early end can keep it from being asked.</summary>
    public bool CanBeSkipped { get; init; }

    /// <summary>A repeating group's questions that have answers.</summary>
    public List<QuestionPlan> Children { get; } = [];

    /// <summary>The conditions' tests of a virtual answer.</summary>
    public IReadOnlyList<RememberedTest> Tests { get; init; } = [];

    public List<Check> CrossChecks { get; } = [];
}
