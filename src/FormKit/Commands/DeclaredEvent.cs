using FormKit.Events;
using FormKit.Flows;
using FormKit.Validation;

namespace FormKit.Commands;

/// <summary>Checks an event's data by the one pipeline.</summary>
internal sealed class DeclaredEvent(string type, Flow rules) : EventCheck(type)
{
    public override async ValueTask<string?> FindFaultAsync(byte[] data, CancellationToken cancellationToken)
    {
        Verdict verdict = await rules.ValidateAsync(data, null, cancellationToken).ConfigureAwait(false);
        return verdict.IsValid
            ? null
            : string.Join("; ", verdict.Issues.Where(issue => issue.Severity == IssueSeverity.Error));
    }
}
