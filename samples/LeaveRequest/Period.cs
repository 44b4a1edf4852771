namespace LeaveRequest;

/// <summary>The days from <paramref name="Start"/> up to, but not including, <paramref name="End"/>.</summary>
internal sealed record Period(DateOnly Start, DateOnly End)
{
    public int WorkingDays => Enumerable.Range(0, End.DayNumber - Start.DayNumber)
        .Count(day => Start.AddDays(day).DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));

    public bool Overlaps(Period other) => Start < other.End && other.Start < End;
}
