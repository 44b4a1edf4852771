using System.Globalization;
using FormKit.Validation.Pipeline;

namespace FormKit.Validation;

/// <summary>What a rule can see.</summary>
public class RuleContext
{
    private protected RuleContext(RuleSubject subject, IServiceProvider services)
    {
        Subject = subject;
        Services = services;
    }

    /// <summary>
    /// The name under which the flow is published. It is null for a command's rules, and for a flow that was only parsed.
    /// </summary>
    public string? Flow => Subject.FlowName;

    /// <summary>The field being checked, such as <c>kids[1].name</c>; empty for a step or a form.</summary>
    public string Field => Subject.FieldName;

    /// <summary>The answer being checked; all the answers for a step or a form.</summary>
    public Answer Value => new(Subject.Value, Subject.TimeZone);

    /// <summary>
    /// The answers kept so far, virtual ones included. Inside a repeating group, the item's own stand in for the array.
    /// </summary>
    public AnswerSet Answers => Subject.Answers;

    /// <summary>
    /// The answers as they were last finalized, where this is an edit; otherwise null. A rule such as "the handle is
    /// free" uses it to let a responder keep their own.
    /// </summary>
    public AnswerSet? Original => Subject.Original;

    /// <summary>The host's services, in a scope that lasts for this call.</summary>
    public IServiceProvider Services { get; }

    /// <summary>The time of this validation, in the flow's time zone.</summary>
    public DateTimeOffset Now => TimeZoneInfo.ConvertTime(Subject.Now, Subject.TimeZone);

    /// <summary>The day of this validation, in the flow's time zone.</summary>
    public DateOnly Today => DateOnly.FromDateTime(Now.DateTime);

    /// <summary>The responder's culture; the invariant one where it is not known.</summary>
    public CultureInfo Culture => Subject.Culture ?? CultureInfo.InvariantCulture;

    internal RuleSubject Subject { get; }

    /// <summary>Another answer; short for <c>Answers[key]</c>.</summary>
    /// <param name="key">The question's <c>schemaKey</c>, or the variable's name.</param>
    public Answer this[string key] => Answers[key];
}
