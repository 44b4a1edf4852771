namespace FormKit.Records.Storage;

/// <summary>Times as every store keeps them: UTC, in whole microseconds.</summary>
internal static class StoredTime
{
    public static DateTimeOffset Now(TimeProvider time) => TimeText.ToMicroseconds(time.GetUtcNow());

    /// <summary>Adds a wait, stopping at the ends of the calendar.</summary>
    public static DateTimeOffset After(DateTimeOffset now, TimeSpan wait)
    {
        long ticks = now.UtcTicks + Math.Clamp(wait.Ticks, -now.UtcTicks, DateTime.MaxValue.Ticks - now.UtcTicks);
        return TimeText.ToMicroseconds(new DateTimeOffset(ticks, TimeSpan.Zero));
    }

    public static long ToUnixMicroseconds(DateTimeOffset time) =>
        (time.UtcTicks / TimeSpan.TicksPerMicrosecond) - (DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerMicrosecond);

    public static DateTimeOffset FromUnixMicroseconds(long microseconds) =>
        DateTimeOffset.UnixEpoch.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond);
}
