using System.Text.Json.Nodes;
using FormKit.Json;
using FormKit.Validation.Pipeline;

namespace FormKit.Validation;

/// <summary>What a step's or a form's rule can see and do. Not thread-safe.</summary>
public sealed class FormRuleContext : RuleContext
{
    internal FormRuleContext(RuleSubject subject, IServiceProvider services)
        : base(subject, services)
    {
    }

    internal List<Finding> Findings { get; } = [];

    internal Dictionary<string, JsonSlice> Values { get; } = [];

    /// <summary>Raises an issue that blocks.</summary>
    /// <param name="field">The field that it is about; empty for the form as a whole.</param>
    /// <param name="message">What to tell the responder.</param>
    /// <param name="code">The issue's stable code. The default is the rule's name.</param>
    public void Error(string field, string message, string? code = null) =>
        Add(new Finding { Field = field, Message = message, Code = code });

    /// <summary>Raises an issue that does not block.</summary>
    /// <param name="field">The field that it is about; empty for the form as a whole.</param>
    /// <param name="message">What to tell the responder.</param>
    /// <param name="code">The issue's stable code. The default is the rule's name.</param>
    public void Warn(string field, string message, string? code = null) =>
        Add(new Finding { Field = field, Message = message, Code = code, Severity = IssueSeverity.Warning });

    /// <summary>
    /// Adds a looked-up value to the answers, for later conditions, labels and the stored submission.
    /// </summary>
    /// <param name="name">A name that the flow declares under <c>variables.lookup</c>.</param>
    /// <param name="value">The value. Strings, numbers and booleans convert by themselves.</param>
    public void Set(string name, JsonNode? value) =>
        Values[name] = value is null ? default : JsonSlice.Write(writer => value.WriteTo(writer));

    internal void Add(Finding? finding)
    {
        if (finding is not null)
        {
            Findings.Add(finding);
        }
    }
}
