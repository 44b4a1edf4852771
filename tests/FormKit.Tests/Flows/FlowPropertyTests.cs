using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.Flows;
using FormKit.Validation;
using Json.Schema;
using Microsoft.Extensions.Time.Testing;

namespace FormKit.Tests.Flows;

public class FlowPropertyTests
{
    private const int Rounds = 1500;

    private static readonly FormValidationOptions Options = new() { Clock = new FakeTimeProvider() };
    private static readonly Flow Flow = Flow.Parse(Everything.Json, Options);

    [Test]
    public async Task Sample_answers_pass_the_flow()
    {
        AnswerSet sample = await Flow.SampleAnswersAsync();

        Assert.That((await Flow.ValidateAsync(sample)).Issues, Is.Empty, sample.ToString());
        Assert.That(sample.Keys, Is.SupersetOf(["animals", "where", "password_confirmation"]));
    }

    [Test]
    public async Task Validation_never_throws_and_validating_the_kept_answers_again_changes_nothing(
        [Range(1, 3)] int seed)
    {
        var mutator = new JsonMutator(seed);
        string sample = (await Flow.SampleAnswersAsync()).ToString();
        JsonSchema schema = JsonSchema.FromText(Flow.ToAnswerSchema());
        int valid = 0;
        for (int round = 0; round < Rounds; round++)
        {
            JsonObject answers = mutator.Mutate(sample).AsObject();
            Verdict first = await Flow.ValidateAsync(answers);

            // Virtual answers are checked but not kept, so they are given again.
            JsonObject kept = JsonNode.Parse(first.Answers.Utf8Json.Span)!.AsObject();
            kept["password"] = answers["password"]?.DeepClone();
            kept["password_confirmation"] = answers["password_confirmation"]?.DeepClone();
            Verdict second = await Flow.ValidateAsync(kept);

            Assert.That(
                (second.Answers.ToString(), second.Issues.Codes()),
                Is.EqualTo((first.Answers.ToString(), first.Issues.Codes())));
            Assert.That(
                !first.IsValid || schema.Evaluate(JsonElement.Parse(first.Answers.Utf8Json.Span)).IsValid,
                first.Answers.ToString());
            valid += first.IsValid ? 1 : 0;
        }

        Assert.That(valid, Is.InRange(Rounds / 50, Rounds * 9 / 10));
    }

    [Test]
    public async Task Damaged_bytes_are_refused_exactly_where_they_are_no_JSON([Range(1, 3)] int seed)
    {
        var mutator = new JsonMutator(seed);
        byte[] sample = (await Flow.SampleAnswersAsync()).Utf8Json.ToArray();
        for (int round = 0; round < Rounds * 4; round++)
        {
            byte[] damaged = mutator.Damage(sample);

            Assert.That(
                (await Flow.ValidateAsync(damaged)).IsReadable,
                Is.EqualTo(IsCleanObject(damaged)),
                Encoding.UTF8.GetString(damaged));
        }
    }

    [Test]
    public async Task A_damaged_flow_has_problems_or_runs_and_one_that_loads_meets_the_format_schema(
        [Range(1, 3)] int seed)
    {
        var mutator = new JsonMutator(seed);
        JsonSchema format = JsonSchema.FromText(Flow.FormatSchema);
        AnswerSet sample = await Flow.SampleAnswersAsync();
        int loaded = 0;
        for (int round = 0; round < Rounds / 5; round++)
        {
            string json = mutator.Mutate(Everything.Json).ToJsonString();
            if (Flow.Check(json, Options).All(problem => problem.Severity == IssueSeverity.Warning)
                && loaded++ % 4 == 0)
            {
                var flow = Flow.Parse(json, Options);
                Assert.That(
                    (await flow.ValidateAsync(sample)).IsReadable
                        && (await flow.ValidateAsync(await flow.SampleAnswersAsync())).IsReadable);
                Assert.That(format.Evaluate(JsonElement.Parse(json)).IsValid, json);
            }
        }

        Assert.That(loaded, Is.InRange(10, (Rounds / 5) - 10));
    }

    [Test]
    public void The_schemas_refuse_what_the_engine_does()
    {
        string flow = Forms.OneStep(Forms.Ask("number", "n", "'validation':{'numericality':{'less_than':5}}"));
        JsonSchema answers = JsonSchema.FromText(Flow.Parse(flow).ToAnswerSchema());

        Assert.That(
            new[] { """{"n":4}""", """{"n":5}""", """{"n":"4"}""", "{}" }.Select(json =>
                answers.Evaluate(JsonElement.Parse(json)).IsValid),
            Is.EqualTo([true, false, false, false]));
        Assert.That(
            JsonSchema.FromText(Flow.FormatSchema)
                .Evaluate(
                    JsonElement.Parse(Everything.Json.Replace("\"schemaKey\": \"name\",", "", StringComparison.Ordinal)))
                .IsValid,
            Is.False);
    }

    private static bool IsCleanObject(byte[] json)
    {
        try
        {
            var element = JsonElement.Parse(json, new JsonDocumentOptions { AllowDuplicateProperties = false });

            // Writing unescapes every string, which is what finds a lone surrogate.
            return System.Text.Unicode.Utf8.IsValid(json) && JsonSerializer.Serialize(element).StartsWith('{');
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return false;
        }
    }
}
