namespace LeaveRequest;

/// <summary>Stands for the company's database.</summary>
internal sealed class Personnel(DateOnly today)
{
    private readonly Dictionary<string, Employee> _employees = new()
    {
        ["EMP-00042"] = new Employee(DaysLeft: 12, ManagerAway: new Period(today.AddDays(10), today.AddDays(17))),
    };

    public Period Stocktake { get; } = new(today.AddDays(60), today.AddDays(63));

    public Task<Employee?> FindAsync(string id) => Task.FromResult(_employees.GetValueOrDefault(id));

    public sealed record Employee(int DaysLeft, Period ManagerAway);
}
