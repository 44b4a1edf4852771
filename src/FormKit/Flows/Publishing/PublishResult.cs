using System.Diagnostics.CodeAnalysis;

namespace FormKit.Flows;

/// <summary>What became of publishing a flow.</summary>
public sealed class PublishResult
{
    internal PublishResult(FlowRevision? revision, IReadOnlyList<Problem> problems)
    {
        (Revision, Problems) = (revision, problems);
    }

    /// <summary>Whether it was published. It is not where any problem is an error.</summary>
    [MemberNotNullWhen(true, nameof(Revision))]
    public bool Succeeded => Revision is not null;

    /// <summary>The revision that new responders now get.</summary>
    public FlowRevision? Revision { get; }

    /// <summary>The flow's errors and warnings.</summary>
    public IReadOnlyList<Problem> Problems { get; }
}
