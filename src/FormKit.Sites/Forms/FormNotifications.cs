using FormKit.Jobs;
using FormKit.Records;

namespace FormKit.Sites;

/// <summary>
/// A form's emails, API calls and later actions, as jobs for its commit. They may read what <c>callback_actions</c>
/// write, so they wait for those, or else for the time by which those must have ended.
/// </summary>
internal sealed class FormNotifications(Visit visit, SiteFile file)
{
    private const long Attempts = 10;

    private readonly string? _waiting = file.Setting("callback_actions") is null ? null : Guid.NewGuid().ToString();

    public bool AreAny => ((string[])["async_callback_actions", "api_call_notifications", "email_notifications"])
        .Any(key => file.Front.Value(key) is not null);

    private TimeSpan Wait => _waiting is null ? TimeSpan.Zero : visit.TimeLimit;

    public ChangeSet Stage(ChangeSet changes, FormState state)
    {
        HashValue variables = Values.Hash(("form", state.Variables()["form"]));
        if (file.Front.Child("async_callback_actions") is { } later && later.Text("content") is { } source)
        {
            var arguments = new HashValue([.. Values.Of(later).AsHash().Members, .. variables.Members]);
            Hash work = Plain.ToHash(("source", source), ("path", file.Source.Path), ("line", 1L));

            // Releasing it would cut its own delay short.
            changes.Enqueue(BackgroundJob.Delay(arguments["delay"]) > TimeSpan.Zero
                ? BackgroundJob.Create(visit, work, arguments)
                : BackgroundJob.Create(visit, work, arguments, _waiting, Wait));
        }

        foreach (string call in file.Front.Texts("api_call_notifications") ?? [])
        {
            var arguments = new HashValue(variables.Members) { ["max_attempts"] = Values.Of(Attempts) };
            changes.Enqueue(BackgroundJob.Create(visit, Plain.ToHash(("api_call", call)), arguments, _waiting, Wait));
        }

        foreach (string email in file.Front.Texts("email_notifications") ?? [])
        {
            changes.Enqueue(SiteEmails.JobFor(visit, email, variables, _waiting, Wait));
        }

        return changes;
    }

    /// <summary>Lets the waiting jobs run now.</summary>
    public Task ReleaseAsync() => _waiting is null || !AreAny
        ? Task.CompletedTask
        : visit.Services.Jobs.ReplayAsync(
            new JobFilter { Subject = _waiting, State = JobState.Pending }, CancellationToken.None);
}
