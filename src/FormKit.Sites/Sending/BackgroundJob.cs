using System.Text;
using FormKit.Jobs;
using FormKit.Records;

namespace FormKit.Sites;

/// <summary>Runs what <c>background</c> queued. It sees only the variables that it was given.</summary>
internal sealed class BackgroundJob(SiteServices services) : JobHandler
{
    public static readonly (string Name, int Rank)[] Priorities = [("low", -1), ("default", 0), ("high", 1)];

    private static readonly string[] OwnOptions = ["delay", "priority", "max_attempts", "source_name"];

    public static string KindOf(string priority) => $"formkit.site-{priority}";

    public static TimeSpan Delay(FluidValue minutes) => TimeSpan.FromMinutes((double)Math.Max(minutes.Number(), 0));

    /// <summary>
    /// Queues a <c>partial</c>, an <c>api_call</c> or Liquid <c>source</c>, and gives an id for the job.
    /// </summary>
    public static async Task<string> EnqueueAsync(Visit visit, Hash work, HashValue arguments)
    {
        NewJob job = Create(visit, work, arguments);
        await visit.Services.Records.CommitAsync(new ChangeSet().Enqueue(job), visit.Deadline).ConfigureAwait(false);
        return job.MessageId!;
    }

    /// <summary>Makes such a job for a commit of the caller's.</summary>
    public static NewJob Create(
        Visit visit, Hash work, HashValue arguments, string? subject = null, TimeSpan wait = default)
    {
        const int LongestName = 200;

        // Jobs that are stored depend on these names.
        work["variables"] = new HashValue(arguments.Members.ExceptBy(OwnOptions, one => one.Key)).ToPlain();
        work["attempts"] = (long)arguments["max_attempts"].Number();
        work["origin"] = visit.Origin;
        work["language"] = visit.Language;
        string priority = arguments["priority"].Text();
        return new NewJob
        {
            Kind = KindOf(priority is "low" or "high" ? priority : "default"),
            Type = string.Concat(
                (arguments["source_name"].TextOrNull() ?? work.Text("partial", "api_call", "path")!).EnumerateRunes()
                    .Take(LongestName)),
            MessageId = Guid.NewGuid().ToString(),
            Subject = subject,
            Delay = Delay(arguments["delay"]) + wait,
            Payload = Plain.ToUtf8(work),
        };
    }

    public override async Task<JobResult> RunAsync(Job job, CancellationToken cancellationToken)
    {
        var work = (Hash)Plain.Parse(Encoding.UTF8.GetString(job.Payload.Span))!;
        using var visit = new Visit(services, new Session(), new HashValue(), null)
        {
            Origin = work.Text("origin") ?? "",
            Language = work.Text("language") ?? Translations.DefaultLanguage,
            TimeLimit = Timeout.InfiniteTimeSpan,
        };
        visit.StopWith(cancellationToken);

        string? failure;
        try
        {
            failure = await RunAsync(visit, work).ConfigureAwait(false);
        }
        catch (Exception fault) when (fault is RenderException or ArgumentException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            services.Log.Failed(fault, job.Type);
            failure = fault.Message;
        }

        return failure switch
        {
            null => JobResult.Success,
            _ when job.Failures + 1 < (work.Value("attempts") as long?) => JobResult.Retry(failure),
            _ => JobResult.GiveUp(failure),
        };
    }

    private async Task<string?> RunAsync(Visit visit, Hash work)
    {
        HashValue variables = Values.Of(work.Value("variables")).AsHash();
        if (work.Text("api_call") is { } call)
        {
            return await services.ApiCalls.SendAsync(visit, call, variables)
                .ConfigureAwait(false) is { Succeeded: false } reply
                ? reply.Error ?? $"The reply's status was {reply.Status}."
                : null;
        }

        Template template = work.Text("partial", "migration") is { } name
            ? services.Site.Get(work.ContainsKey("partial") ? AppFileKind.Partial : AppFileKind.Migration, name).Body
            : TemplateParser.Parse(
                new LiquidSource(work.Text("path")!, work.Text("source")!), line: (int)(long)work["line"]!);
        await visit.Rendering.EvaluateAsync(template, variables).ConfigureAwait(false);
        return null;
    }
}
