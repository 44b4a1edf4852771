namespace FormKit.AspNetCore.Studio;

/// <summary>A form to start from. Its content is the file of its name in the Templates folder.</summary>
internal sealed record FlowTemplate(string Name, string Title, string Description)
{
    public static readonly IReadOnlyList<FlowTemplate> All =
    [
        new("blank", "Start from nothing", "One empty step."),
        new("contact", "Contact", "A message, sorted by topic, and how to reply."),
        new("event", "Event registration", "Guests, meals and access needs, and an ending for those who cannot come."),
        new("job", "Job application", "Contact details, earlier jobs and a CV."),
        new("feedback", "Customer feedback", "A net promoter score, with follow-ups that depend on it."),
        new("order", "Order", "A list of items, a total that adds itself up, and delivery."),
        new("expenses", "Expense claim", "Dated costs with receipts, and a reason for a large claim."),
    ];

    /// <summary>The template of that name. No name means the blank one.</summary>
    public static FlowTemplate Named(string? name) => All.FirstOrDefault(one => one.Name == (name ?? All[0].Name))
        ?? throw Refusals.Bad($"template: Use one of {string.Join(", ", All.Select(one => one.Name))}.");

    public string ReadContent()
    {
        using var reader =
            new StreamReader(typeof(FlowTemplate).Assembly.GetManifestResourceStream($"templates/{Name}.json")!);
        return reader.ReadToEnd();
    }
}
