using FormKit.Formulas;
using FormKit.Json;
using FormKit.Validation.Shapes;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Pipeline;

/// <summary>One answer's place in a plan, and its pipeline: presence, type, quick rules, then async rules.</summary>
internal sealed class Field
{
    private const int MostRemembered = 16;

    // Issues are immutable, so one that reads the same for everybody is worded once. A lost race only words it again.
    private (Message Message, Issue Issue)[] _worded = [];

    public required string Key { get; init; }

    public required int Slot { get; init; }

    public required Label Label { get; init; }

    public required AnswerShape Shape { get; init; }

    public Presence? Presence { get; init; }

    public JsonSlice Default { get; init; }

    /// <summary>Works out the default, where that is no constant.</summary>
    public BoundFormula? DefaultFormula { get; init; }

    public bool HasDefault => !Default.IsMissing || DefaultFormula is not null;

    public bool IsVirtual { get; init; }

    /// <summary>Whether an external variable has the same key, and so the same slot.</summary>
    public bool SharesSlot { get; init; }

    public Check[] Checks { get; init; } = [];

    public AsyncCheck[] AsyncChecks { get; init; } = [];

    public QuickPass? QuickPass { get; init; }

    /// <summary>What the rules always demand, for schemas, form controls and sample answers.</summary>
    public AnswerLimits Limits { get; init; } = new();

    /// <summary>Takes the responder's answer into the slot, and checks it.</summary>
    public void Take(ValidationRun run) => Take(run, run.Inputs[Slot]);

    public void Take(ValidationRun run, JsonSlice value)
    {
        if (NoAnswer.Is(value) || run.Depth == CheckDepth.Follow)
        {
            value = Substitute(run, value);
            if (value.IsMissing)
            {
                return;
            }
        }

        run.Slots[Slot] = value;
        Check(run, value);
    }

    /// <summary>Leaves the slot empty though it has a default, since the responder has cleared that.</summary>
    public void TakeNothing(ValidationRun run)
    {
        run.Slots[Slot] = default;
        if (run.Depth != CheckDepth.Follow)
        {
            ReportIfRequired(run);
        }
    }

    public void Check(ValidationRun run, JsonSlice value)
    {
        if (Shape.Check(value, run) is { } wrong)
        {
            run.Report(this, wrong);
            run.Mistyped[Slot] = true;
            return;
        }

        foreach (Check check in Checks)
        {
            Apply(check, run, value);
        }

        if (AsyncChecks.Length > 0 && run.Depth == CheckDepth.Full)
        {
            run.Defer(this, value);
        }
    }

    public void Apply(Check check, ValidationRun run, JsonSlice value)
    {
        try
        {
            if (check.When is null || check.When.Matches(run.Slots, default))
            {
                check.Run(run, this, value);
            }
        }
        catch (Exception error)
        {
            run.Fail(this, run.NameOf(this), check.Name, check.OnFailure, error);
        }
    }

    /// <summary>Words a message. <paramref name="name"/> differs from the key inside a repeating group.</summary>
    public Issue Word(Message message, string name, ValidationRun run)
    {
        bool constant = run.Culture is null && ReferenceEquals(name, Key);
        (Message Message, Issue Issue)[] worded = _worded;
        for (int at = 0; constant && at < worded.Length; at++)
        {
            if (ReferenceEquals(worded[at].Message, message))
            {
                return worded[at].Issue;
            }
        }

        Issue issue = IssueWording.Word(message, name, Label, run, Shape);
        if (constant
            && worded.Length < MostRemembered
            && Label.IsConstant
            && (message.Moment is null || run.Environment.Phrases.Language is null)
            && (message.Other ?? message.Attribute)?.IsConstant != false)
        {
            _worded = [.. worded, (message, issue)];
        }

        return issue;
    }

    // What to check in place of a missing answer. A step that is only followed fills its slot here, unchecked.
    private JsonSlice Substitute(ValidationRun run, JsonSlice input)
    {
        // The slot is already full where the key is also an external variable with a default.
        JsonSlice value = NoAnswer.Is(input) ? run.Slots[Slot] : input;
        if (value.IsMissing && run.UsesDefaults)
        {
            value = DefaultFormula is not null && run.WorkOut(DefaultFormula) is var worked && !NoAnswer.Is(worked)
                ? worked
                : Default;
        }

        if (run.Depth == CheckDepth.Follow)
        {
            run.Slots[Slot] = value.IsMissing || Shape.Check(value, run) is null ? value : default;
            return default;
        }

        if (value.IsMissing)
        {
            ReportIfRequired(run);
        }

        return value;
    }

    private void ReportIfRequired(ValidationRun run)
    {
        bool excused = IsVirtual && run.Depth == CheckDepth.Recheck;
        if (!excused && Presence is { } presence && presence.Applies(run))
        {
            run.Report(this, presence.Message);
        }
    }
}
