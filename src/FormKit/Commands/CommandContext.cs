using FormKit.Records;
using FormKit.Validation;

namespace FormKit.Commands;

/// <summary>What a command executes with.</summary>
public sealed class CommandContext
{
    internal CommandContext(string id, AnswerSet input)
    {
        (Id, Input) = (id, input);
    }

    /// <summary>
    /// A UUID for this run, the same on every attempt of a job. As a new record's external id it lets events and
    /// statuses in the same commit name that record.
    /// </summary>
    public string Id { get; }

    /// <summary>The input that the rules declare and have passed, without virtual fields.</summary>
    public AnswerSet Input { get; }

    /// <summary>Record writes and jobs, and the events, statuses and emails that have been staged into them.</summary>
    public ChangeSet Changes { get; } = new();
}
