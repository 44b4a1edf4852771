using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.Flows;

namespace FormKit.Benchmarks.Validating;

/// <summary>
/// From 30 fields as UTF-8 JSON to a verdict with its issues, against System.Text.Json plus FluentValidation.
/// </summary>
internal abstract class ValidateComparison(string name, JsonObject mistakes) : Comparison
{
    private const int Calls = 40_000;

    private const string Answers = """
        {"firstName":"Zoë","lastName":"Example","company":"Example Industries","jobTitle":"Staff engineer",
         "street":"1200 Example Street","city":"Springfield","region":"Oregon","country":"United States",
         "nickname":"zed","motto":"Measure twice and cut once","postalCode":"97477-1234","phone":"202-555-0100",
         "handle":"zoe_example","badge":"EMP-12345","email":"zoe@example.com","backupEmail":"zoe.example@mail.example.org",
         "age":34,"children":2,"rating":4,"income":85000,"height":1.72,"weight":64.5,"plan":"team","contact":"phone",
         "housing":"rent","work":"employed","seats":"five","bestTime":"mornings","landlord":"Example Homes",
         "employer":"Example Industries"}
        """;

    public override string Name => name;

    public override async Task<Measurement> RunAsync()
    {
        JsonObject answers = JsonNode.Parse(Answers)!.AsObject();
        mistakes.ToList().ForEach(mistake => answers[mistake.Key] = mistake.Value?.DeepClone());
        byte[] json = Encoding.UTF8.GetBytes(
            answers.ToJsonString(
                new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping }));
        var rules = new ApplicationRules();
        var flow = Flow.Parse(rules.Flow);
        FluentValidation.Results.ValidationResult Peer() =>
            rules.Validate(JsonSerializer.Deserialize(json, Application.Context.Default.Application)!);

        string[] expected = [.. mistakes.Select(mistake => mistake.Key)];
        if (!(await flow.ValidateAsync(json)).Issues.Select(issue => issue.Field).SequenceEqual(expected)
            || !Peer()
                .Errors.Select(error => error.PropertyName)
                .SequenceEqual(expected, StringComparer.OrdinalIgnoreCase))
        {
            throw new InvalidOperationException("The two sides do not find the same issues.");
        }

        async ValueTask<int> Ours() => (await flow.ValidateAsync(json)).Issues.Count;
        ValueTask<int> Theirs() => new(Peer().Errors.Count);
        return await new CallRace(mistakes.Count, Calls).RunAsync(Ours, Theirs);
    }

    internal sealed class Valid() : ValidateComparison("validate", []);

    internal sealed class Invalid() : ValidateComparison(
        "validate-invalid",
        new() { ["lastName"] = "X", ["phone"] = "2025550100", ["email"] = "nobody", ["age"] = 12, ["landlord"] = "" });
}
