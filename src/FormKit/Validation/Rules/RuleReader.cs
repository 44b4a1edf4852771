using FormKit.Conditions;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary>One built-in rule as it is written, with the options that all rules take.</summary>
internal sealed class RuleReader
{
    private readonly string _name;
    private readonly string? _text;
    private readonly string? _code;
    private readonly Condition? _when;

    public RuleReader(string name, ObjectReader options, FieldDraft field, RuleCompilation compilation)
    {
        (_name, Options, Field, Compilation) = (name, options, field, compilation);
        _text = options.String("message");
        _code = options.String("code");
        _when = Condition.Read(options, "when");
        Severity = options.Word<IssueSeverity>("severity") ?? IssueSeverity.Error;
        AllowsNoAnswer = (options.Boolean("allow_nil") == true) | (options.Boolean("allow_blank") == true);
        if (options.Any("if") is not null)
        {
            options.Error("if", "A Liquid condition cannot be used here. Write a 'when' condition instead.");
        }

        Limits = _when is null && Severity == IssueSeverity.Error ? field.Limits : new AnswerLimits();
    }

    public ObjectReader Options { get; }

    public FieldDraft Field { get; }

    public RuleCompilation Compilation { get; }

    public IssueSeverity Severity { get; }

    public bool AllowsNoAnswer { get; }

    /// <summary>Where to note what the rule demands. Notes of a warning or a conditional rule go nowhere.</summary>
    public AnswerLimits Limits { get; }

    public Message Message(string code, string? count = null) =>
        new(_code ?? code)
        {
            Text = _text,
            Severity = Severity,
            Count = count,
        };

    public Clause? BindWhen() => Compilation.Bind(_when, Options.PlaceOf("when"));

    public void Add(params IReadOnlyList<Check> checks)
    {
        Clause? when = BindWhen();
        foreach (Check check in checks)
        {
            (check.Name, check.When) = (_name, when);
            Field.Checks.Add(check);
        }
    }

    /// <summary>Adds a rule that reads another answer, and so is bound at the end of the step.</summary>
    public void AddCross(Func<Check?> bind, bool inline = false) => (inline ? Field.InlineChecks : Field.CrossChecks).Add(() =>
    {
        Check? check = bind();
        check?.Name = _name;
        check?.When = BindWhen();
        return check;
    });

    public void Error(string message) => Options.Problems.Error(Options.Place, message);

    /// <summary>Reports a rule on a question whose answers it could never check.</summary>
    public void RequireFit(bool fits, string answers)
    {
        if (!fits && Field.Shape.Type != AnswerType.Any)
        {
            Error($"'{_name}' checks {answers}, which this question does not give. Remove it, or change the type.");
        }
    }

    public void RequireText() => RequireFit(Field.Shape.IsText || Field.Shape.Type == AnswerType.Array, "text");
}
