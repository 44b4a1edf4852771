using FormKit;
using FormKit.Flows;
using FormKit.Flows.Content;
using FormKit.Submissions;
using FormKit.Validation;
using LeaveRequest;
using Microsoft.Extensions.DependencyInjection;

FlowContent flow = new FlowBuilder("Leave request")
    .External("employee", required: true)
    .Step("Your leave", step =>
    {
        step.Date("start", "First day")
            .Rule("date", """{"on_or_after": "today", "message": "must not be in the past"}""");
        step.Date("end", "Back on")
            .Rule("compare", """{"greater_than": "start", "message": "must be after the first day"}""")
            .Rule("date", """{"before": "1 year from now", "message": "must be within a year"}""");
        step.Select("kind", "Kind of leave", "annual", "sick");
        step.Ask(QuestionType.TextArea, "reason", "Reason");
        step.Ask(QuestionType.File, "certificate", "Medical certificate").When("kind", "sick");
    })
    .Lookup("workingDays")
    .Validate("leave-policy")
    .Build();

var today = DateOnly.FromDateTime(DateTime.UtcNow);
var services = new ServiceCollection().AddScoped(_ => new Personnel(today));
services.AddFormKit().UseInMemoryStore().AddFlow("leave", flow).AddRule<LeavePolicy>("leave-policy");
await using ServiceProvider provider = services.BuildServiceProvider();

await RequestAsync("Backwards, and with no certificate", "sick", from: 7, to: 3);
await RequestAsync("Too long, and across the stocktake", "annual", from: 50, to: 78);
await RequestAsync("One week, while the manager is away", "annual", from: 14, to: 21);

async Task RequestAsync(string title, string kind, int from, int to)
{
    var answers = new
    {
        Employee = "EMP-00042",
        Start = today.AddDays(from),
        End = today.AddDays(to),
        Kind = kind,
        Reason = "Rest",
    };
    SubmitResult result = await provider.GetRequiredService<FormService>()
        .SubmitAsync("leave", AnswerJson.From(answers));

    Console.WriteLine(
        $"{title}: {(result.IsAccepted ? $"accepted, {result.Answers["workingDays"]} working days" : "refused")}");
    foreach (Issue issue in result.Issues)
    {
        Console.WriteLine($"  {issue.Severity}: {issue.Label} {issue.Message}");
    }
}
