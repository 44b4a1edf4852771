using System.Globalization;
using FormKit.Jobs;

namespace FormKit.AspNetCore.Admin;

/// <summary>A job without its payload, which other permissions guard.</summary>
internal sealed class JobReply(Job job)
{
    public string Id => job.Id.ToString(CultureInfo.InvariantCulture);

    public string Kind => job.Kind;

    public string Lane => job.Lane;

    public string? Type => job.Type;

    public string? Subject => job.Subject;

    public JobState State => job.State;

    public int Failures => job.Failures;

    public DateTimeOffset CreatedAt => job.CreatedAt;

    public DateTimeOffset? DueAt => job.DueAt;

    public string? LastError { get; init; }
}
