namespace FormKit.Jobs;

/// <summary>One line of a job's log. Its text is short, well-formed and free of U+0000.</summary>
public sealed class JobAttempt
{
    /// <summary>When the attempt began.</summary>
    public required DateTimeOffset StartedAt { get; init; }

    /// <summary>How long it took. Stores keep whole microseconds.</summary>
    public TimeSpan Duration { get; init; }

    /// <summary>Whether it did the job.</summary>
    public bool Succeeded { get; init; }

    /// <summary>The other side's status code, such as HTTP's, or null if there was no reply.</summary>
    public int? Status { get; init; }

    /// <summary>The start of the other side's reply.</summary>
    public string? Response { get; init; }

    /// <summary>What went wrong, where the status does not say.</summary>
    public string? Error { get; init; }
}
