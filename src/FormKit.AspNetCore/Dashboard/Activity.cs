using FormKit.Flows;
using FormKit.Flows.Running;
using FormKit.Submissions;

namespace FormKit.AspNetCore.Dashboard;

/// <summary>What became of the submissions that were begun in the last days, counted in one pass.</summary>
internal sealed class Activity(DateOnly first)
{
    public const int Days = 30;

    private readonly Dictionary<(string Revision, int Step), int> _stopped = [];

    public DateOnly First => first;

    public int[] FinishedByDay { get; } = new int[Days];

    public Dictionary<string, int> FinishedByFlow { get; } = [];

    public int Begun { get; private set; }

    public int Finished => FinishedByDay.Sum();

    public static async Task<Activity> ReadAsync(HttpContext context, FlowRevision? flow)
    {
        DateOnly first = DateOnly.FromDateTime(context.Get<TimeProvider>().GetUtcNow().UtcDateTime).AddDays(1 - Days);
        var activity = new Activity(first);
        var since = new DateTimeOffset(first, TimeOnly.MinValue, TimeSpan.Zero);
        var query = new SubmissionQuery
        {
            Flow = flow?.Name,
            Variant = flow?.Variant,
            Since = since,
        };
        await foreach (
            Submission submission in context.Get<SubmissionArchive>().StreamAsync(query, context.RequestAborted))
        {
            activity.Count(submission);
        }

        return activity;
    }

    /// <summary>How many stand at each page. Revisions' pages are matched by id, or else by title.</summary>
    public async Task<List<(string Title, int Count)>> DropOffAsync(HttpContext context, FlowRevision current)
    {
        static string KeyOf(PagePlan page) => page.Id ?? page.Label?.Source ?? $"{page.Index}";
        static string TitleOf(PagePlan page) => (page.Label ?? page.GroupLabel).Source;

        var rows = new OrderedDictionary<string, (string Title, int Count)>();
        foreach (PagePlan page in current.Flow.Plan.Pages)
        {
            rows.TryAdd(KeyOf(page), (TitleOf(page), 0));
        }

        foreach (((string id, int step), int count) in _stopped)
        {
            PagePlan page =
                (await context.Get<FlowCatalog>().FindRevisionAsync(id, context.RequestAborted))!.Flow.Plan.Pages[step];
            (string title, int before) = rows.GetValueOrDefault(KeyOf(page), ($"{TitleOf(page)} (removed)", 0));
            rows[KeyOf(page)] = (title, before + count);
        }

        return [.. rows.Values];
    }

    private void Count(Submission submission)
    {
        Begun++;
        if (submission.FinalizedAt is { } finished)
        {
            FinishedByDay[
                Math.Clamp(DateOnly.FromDateTime(finished.UtcDateTime).DayNumber - first.DayNumber, 0, Days - 1)
            ]++;
            string key = $"{submission.Flow}/{submission.Variant}";
            FinishedByFlow[key] = FinishedByFlow.GetValueOrDefault(key) + 1;
        }
        else if (submission.Step is { } step)
        {
            _stopped[(submission.RevisionId, step)] = _stopped.GetValueOrDefault((submission.RevisionId, step)) + 1;
        }
    }
}
