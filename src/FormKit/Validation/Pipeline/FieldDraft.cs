using FormKit.Formulas;
using FormKit.Json;
using FormKit.Validation.Shapes;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Pipeline;

/// <summary>A field while its rules are being read.</summary>
internal sealed class FieldDraft(string key, int slot, Label label, AnswerShape shape)
{
    public string Key => key;

    public int Slot => slot;

    public Label Label => label;

    public AnswerShape Shape { get; private set; } = shape;

    /// <summary>Whether it stands for a whole step or form.</summary>
    public bool IsForm { get; init; }

    public Presence? Presence { get; set; }

    public JsonSlice Default { get; set; }

    public BoundFormula? DefaultFormula { get; set; }

    public bool IsVirtual { get; set; }

    public bool SharesSlot { get; set; }

    public AnswerLimits Limits { get; } = new();

    /// <summary>Built-in and regex rules.</summary>
    public List<Check> Checks { get; } = [];

    public List<Check> CodeChecks { get; } = [];

    public List<AsyncCheck> AsyncChecks { get; } = [];

    /// <summary>
    /// Rules on two answers. They are bound and run at the end of the step, so the other may come later in it.
    /// </summary>
    public List<Func<Check?>> CrossChecks { get; } = [];

    /// <summary>
    /// Such rules that are bound and run straight after the question, because they check a blank answer.
    /// </summary>
    public List<Func<Check?>> InlineChecks { get; } = [];

    public static FieldDraft ForForm() =>
        new("", -1, Label.Plain(""), TypedShape.Of(AnswerType.Object)) { IsForm = true };

    /// <summary>
    /// Makes a field that takes any value, such as a variable, demand the type that its validator checks.
    /// </summary>
    public void Narrow(AnswerType type)
    {
        if (Shape is TypedShape)
        {
            Shape = TypedShape.Of(type);
        }
    }

    public Field Build() =>
        new()
        {
            Key = key,
            Slot = slot,
            Label = label,
            Shape = Shape,
            Presence = Presence,
            Default = Default,
            DefaultFormula = DefaultFormula,
            IsVirtual = IsVirtual,
            SharesSlot = SharesSlot,
            Limits = Limits,
            QuickPass =
                IsVirtual || SharesSlot || AsyncChecks.Count > 0
                    ? null
                    : QuickPass.For(Shape, [.. Checks, .. CodeChecks]),
            Checks = [.. Checks, .. CodeChecks],
            AsyncChecks = [.. AsyncChecks],
        };
}
