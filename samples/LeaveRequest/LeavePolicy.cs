using FormKit.Validation;

namespace LeaveRequest;

/// <summary>The checks that need the company's data. It runs only once the dates themselves are right.</summary>
internal sealed class LeavePolicy(Personnel personnel) : FormRule
{
    public override async ValueTask CheckAsync(FormRuleContext context, CancellationToken cancellationToken)
    {
        Request request = context.Answers.As<Request>();
        var leave = new Period(request.Start, request.End);
        if (await personnel.FindAsync(request.Employee) is not { } employee)
        {
            context.Error("employee", "is not on the payroll");
            return;
        }

        context.Set("workingDays", leave.WorkingDays);
        if (request.Kind == "annual" && leave.WorkingDays > employee.DaysLeft)
        {
            context.Error("end", $"makes {leave.WorkingDays} working days, but you have {employee.DaysLeft} left");
        }

        if (request.Kind == "annual" && leave.Overlaps(personnel.Stocktake))
        {
            context.Error("start", "makes the leave overlap the stocktake");
        }

        if (leave.Overlaps(employee.ManagerAway))
        {
            context.Warn("start", "is while your manager is away, so approval may be slow");
        }
    }

    private sealed record Request(string Employee, DateOnly Start, DateOnly End, string Kind);
}
