using FormKit.Conditions;
using FormKit.Json;

namespace FormKit.Validation.Pipeline;

/// <summary>A synchronous rule, bound to one field. It is given only answers that have the field's type.</summary>
internal abstract class Check
{
    /// <summary>The rule's name, for the log.</summary>
    public string Name { get; set; } = "";

    /// <summary>The condition outside which the rule is skipped.</summary>
    public Clause? When { get; set; }

    public RuleFailure OnFailure { get; init; }

    /// <summary>Whether it also runs on a question that was asked but not answered.</summary>
    public bool ChecksBlank { get; init; }

    /// <summary>Makes the quick pass demand all that this rule does, or says that it cannot.</summary>
    public virtual bool FoldInto(QuickPass pass) => false;

    public abstract void Run(ValidationRun run, Field field, JsonSlice value);
}
