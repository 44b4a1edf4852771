using FormKit.Flows;
using FormKit.Flows.Running;
using FormKit.Records;
using FormKit.Validation;
using FormKit.Validation.Wording;

namespace FormKit.Submissions;

/// <summary>Words a table's refusals as issues on the answers that caused them, without naming the table.</summary>
internal static class TableIssues
{
    public static List<Issue> Of(IEnumerable<WriteProblem> problems, HeldSubmission held)
    {
        Flow flow = held.Revision.Flow;
        var run = new FlowRun(flow.Plan);
        run.Read(held.Submission.Answers, run.Slots, out _);
        run.Begin(held.Responder, CancellationToken.None);
        foreach (WriteProblem problem in problems)
        {
            run.Report(
                problem.Property is null ? "" : TableBinding.KeyOf(flow, problem.Property),
                new Message(problem.Kind == WriteProblemKind.Taken ? "taken" : "not_storable"));
        }

        return run.Issues;
    }
}
