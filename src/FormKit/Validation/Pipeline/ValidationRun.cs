using System.Globalization;
using System.Text.RegularExpressions;
using FormKit.Formulas;
using FormKit.Json;
using FormKit.Validation.Wording;
using Microsoft.Extensions.Logging;

namespace FormKit.Validation.Pipeline;

/// <summary>The state of one validation. It is used by one caller at a time, and cleared for the next.</summary>
internal partial class ValidationRun(RuleEnvironment environment, SlotLayout layout, Field?[] fields)
{
    public const int MaxIssues = 10_000;

    // Each failure may have cost a whole time limit, so a few of them end a validation that is lost anyway.
    private const int MaxBlockingFailures = 4;
    private const long MaxFormulaCost = 10_000_000;

    private static readonly Message TooManyIssues = new("too_many_issues");
    private static readonly Message TooLarge = new("too_large");

    private DateTimeOffset? _now;
    private int _blockingFailures;
    private long _formulaCost;

    public RuleEnvironment Environment => environment;

    public SlotLayout Layout => layout;

    /// <summary>What the responder sent, by slot.</summary>
    public JsonSlice[] Inputs { get; } = new JsonSlice[fields.Length];

    /// <summary>What has been kept so far, by slot.</summary>
    public JsonSlice[] Slots { get; } = new JsonSlice[fields.Length];

    /// <summary>The slots whose value has an error.</summary>
    public bool[] Invalid { get; } = new bool[fields.Length];

    /// <summary>The slots whose value has the wrong type, and so is given to no rule.</summary>
    public bool[] Mistyped { get; } = new bool[fields.Length];

    public List<Issue> Issues { get; } = [];

    public List<(Field Field, string Name, JsonSlice Value, ItemPlace? Item)> Deferred { get; } = [];

    public Dictionary<(string Key, string Value), UniqueValue> UniqueValues { get; } = [];

    public int ErrorCount { get; private set; }

    /// <summary>Whether there are errors and going on would only cost time.</summary>
    public bool GaveUp { get; private set; }

    public CultureInfo? Culture { get; set; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>The answers as last finalized, where this is an edit.</summary>
    public AnswerSet? Original { get; init; }

    public CheckDepth Depth { get; set; }

    public bool UsesDefaults { get; set; } = true;

    /// <summary>The item of a list, or the fieldset, whose answers are being checked.</summary>
    public ItemPlace? Item { get; set; }

    /// <summary>One time for all the rules of a validation, read only if one asks.</summary>
    public DateTimeOffset Now => _now ??= environment.Clock.GetUtcNow();

    public Field? FieldAt(int slot) => fields[slot];

    public string NameOf(Field field) => ItemPlace.NameIn(Item, field.Key);

    public AnswerSet Snapshot() => layout.ToAnswerSet(Slots, SlotUse.Answer);

    public RuleSubject SubjectOf(string name, JsonSlice value, AnswerSet answers) =>
        new(name, value, answers, Now, environment.TimeZone, Culture, Original, environment.FlowName);

    /// <summary>Whether checks on a field raise no error. Whatever they raise is forgotten.</summary>
    public bool Try(Field field, Action check)
    {
        (int issues, int errors, int failures, bool gaveUp) = (Issues.Count, ErrorCount, _blockingFailures, GaveUp);
        check();
        bool passed = ErrorCount == errors;
        Issues.RemoveRange(issues, Issues.Count - issues);
        (ErrorCount, _blockingFailures, GaveUp) = (errors, failures, gaveUp);
        Invalid[field.Slot] = Mistyped[field.Slot] = false;
        return passed;
    }

    /// <summary>
    /// Works out an answer. A formula in a list runs for each item, so all of a check's have one limit too.
    /// </summary>
    public JsonSlice WorkOut(BoundFormula? formula)
    {
        if (formula is null)
        {
            return default;
        }

        if (_formulaCost <= MaxFormulaCost)
        {
            JsonSlice answer = formula.ToAnswer(Slots, out long cost);
            _formulaCost += cost;
            return answer;
        }

        if (!Issues.Exists(issue => issue.Code == TooLarge.Code))
        {
            Report("", TooLarge);
        }

        return default;
    }

    public void Defer(Field field, JsonSlice value) => Deferred.Add((field, NameOf(field), value, Item?.Await()));

    public void Report(Field field, Message message) => Add(field, field.Word(message, NameOf(field), this));

    /// <summary>Reports on a name that may be no field at all.</summary>
    public void Report(string name, Message message)
    {
        int slot = layout.Index.Find(System.Text.Encoding.UTF8.GetBytes(name));
        Field? field = slot < 0 ? null : fields[slot];
        Add(field, IssueWording.Word(message, name, field?.Label ?? Label.Plain(name), this));
    }

    /// <summary>Reports what a code, script or HTTP rule found while checking the field with this name.</summary>
    public void Report(Field field, string name, string rule, Finding finding)
    {
        var message = new Message(finding.Code ?? rule) { Text = finding.Message, Severity = finding.Severity };
        if (finding.Field is null || finding.Field == name || finding.Field == field.Key)
        {
            Add(field, IssueWording.Word(message, name, field.Label, this));
        }
        else
        {
            Report(finding.Field, message);
        }
    }

    /// <summary>Takes in what a rule found and looked up.</summary>
    public void Accept(Field field, string rule, FormRuleContext outcome)
    {
        foreach (Finding finding in outcome.Findings)
        {
            Report(field, outcome.Field, rule, finding);
        }

        foreach ((string name, JsonSlice value) in outcome.Values)
        {
            SetLookup(name, value);
        }
    }

    /// <summary>Logs a rule that threw or ran out of time, and raises the issue that its policy asks for.</summary>
    public void Fail(Field field, string name, string rule, RuleFailure policy, Exception error)
    {
        LogFailure(environment.Logger, rule, field.Key, error);
        if (policy == RuleFailure.Ignore)
        {
            return;
        }

        var message = new Message(
            error is TimeoutException or RegexMatchTimeoutException ? "rule_timed_out" : "rule_failed")
        {
            Severity = policy == RuleFailure.Error ? IssueSeverity.Error : IssueSeverity.Warning,
        };
        Add(field, IssueWording.Word(message, name, field.Label, this));
        GaveUp |= policy == RuleFailure.Error && ++_blockingFailures >= MaxBlockingFailures;
    }

    public virtual void Clear()
    {
        _formulaCost = 0;
        Array.Clear(Inputs);
        Array.Clear(Slots);
        if (Issues.Count > 0)
        {
            Array.Clear(Invalid);
            Array.Clear(Mistyped);
            Issues.Clear();
        }

        Deferred.Clear();
        UniqueValues.Clear();
        (ErrorCount, _blockingFailures, GaveUp, _now) = (0, 0, false, null);
        (Culture, Cancellation, Depth, UsesDefaults, Item) = (null, default, CheckDepth.Full, true, null);
    }

    /// <summary>
    /// Forgets what has been found since there were this many issues, to go through the answers again.
    /// </summary>
    protected void Forget(int issuesToKeep)
    {
        Issues.RemoveRange(issuesToKeep, Issues.Count - issuesToKeep);
        ErrorCount = Issues.Count(issue => issue.Severity == IssueSeverity.Error);
        Array.Clear(Slots, 0, layout.Count);
        Array.Clear(Invalid);
        Array.Clear(Mistyped);
        Deferred.Clear();
        UniqueValues.Clear();
    }

    protected virtual void SetLookup(string name, JsonSlice value) =>
        throw new InvalidOperationException($"A rule set '{name}'. Declare it in the flow under variables.lookup.");

    [LoggerMessage(Level = LogLevel.Error, Message = "Rule '{Rule}' failed on field '{Field}'.")]
    private static partial void LogFailure(ILogger logger, string rule, string field, Exception error);

    private void Add(Field? field, Issue issue)
    {
        if (Issues.Count > MaxIssues)
        {
            return;
        }

        if (Issues.Count == MaxIssues)
        {
            issue = IssueWording.Word(TooManyIssues, "", Label.Plain(""), this);
            GaveUp = true;
        }

        Issues.Add(issue);
        if (issue.Severity == IssueSeverity.Error)
        {
            ErrorCount++;
            if (field is { Slot: >= 0 })
            {
                Invalid[field.Slot] = true;
            }
        }
    }
}
