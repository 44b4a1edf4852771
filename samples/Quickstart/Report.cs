using FormKit.Jobs;
using FormKit.Submissions;
using FormKit.Validation;
using FormKit.Webhooks;

namespace Quickstart;

/// <summary>Prints what became of a submit, reading it back from the store and the delivery log.</summary>
internal sealed class Report(SubmissionArchive archive, WebhookLog log)
{
    public async Task PrintAsync(SubmitResult result)
    {
        Console.WriteLine(result.IsAccepted ? "  Validated" : "  Rejected, and nothing was stored");
        foreach (Issue issue in result.Issues)
        {
            Console.WriteLine($"    {issue} ({issue.Severity.ToString().ToLowerInvariant()}: {issue.Code})");
        }

        if (result.IsAccepted)
        {
            Submission stored = (await archive.FindAsync(result.Id))!;
            Console.WriteLine($"  Stored in SQLite as {stored.Id}\n    {stored.Answers}");
            await PrintDeliveryAsync(stored.Id);
        }
    }

    private async Task PrintDeliveryAsync(string submissionId)
    {
        using var pause = new PeriodicTimer(TimeSpan.FromMilliseconds(50));
        WebhookDelivery delivery;
        do
        {
            await pause.WaitForNextTickAsync();
            delivery = (await log.ListAsync(new() { Subject = submissionId })).Items[0];
        }
        while (delivery.FinishedAt is null);

        foreach ((int index, JobAttempt attempt) in (await log.GetAttemptsAsync(delivery.Id)).Index())
        {
            Console.WriteLine($"  Webhook attempt {index + 1}: {attempt.Status} {attempt.Response}");
        }

        Console.WriteLine(
            delivery.State == JobState.Succeeded
                ? "  Delivered"
                : throw new InvalidOperationException("Delivery failed."));
    }
}
