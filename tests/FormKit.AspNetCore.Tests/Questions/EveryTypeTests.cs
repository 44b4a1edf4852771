using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.Flows;
using FormKit.ImportExport;
using FormKit.Validation;
using Json.Schema;
using MimeKit;

namespace FormKit.AspNetCore.Tests.Questions;

/// <summary>Takes each type of question through each part, at the top and inside a fieldset in a list.</summary>
internal sealed class EveryTypeTests
{
    private static readonly JsonSchema Format = JsonSchema.FromText(Flow.FormatSchema);

    [Test]
    public async Task It_is_built_described_and_sampled([Values] QuestionType type)
    {
        string json = FlowOf(type);
        var flow = Flow.Parse(json);
        JsonSchema schema = JsonSchema.FromText(flow.ToAnswerSchema());
        bool Meets(string answers) => schema.Evaluate(JsonElement.Parse(Quoted(answers))).IsValid;
        string? answer = TypeExample.Of(type).Answer;

        AnswerSet sample = await flow.SampleAnswersAsync();
        Verdict verdict = await flow.ValidateAsync(sample);

        Assert.That(json, Does.Contain($"\"{type}\"").IgnoreCase);
        Assert.That(Format.Evaluate(JsonElement.Parse(json)).IsValid, json);
        Assert.That(verdict.Issues.Codes(), Is.Empty, sample.ToString());
        Assert.That(verdict.Answers.ToString(), Is.EqualTo(sample.ToString()));
        Assert.That(sample.Text().Contains("'a':", StringComparison.Ordinal), Is.EqualTo(answer is not null));
        Assert.That(Meets(sample.ToString()) && Meets(AnswersOf(type, answer)), flow.ToAnswerSchema());
        Assert.That(Meets(AnswersOf(type, "[[0]]")), Is.EqualTo(type is QuestionType.Json or QuestionType.Computed));
    }

    [Test]
    public async Task It_is_shown_delivered_and_moved([Values] QuestionType type)
    {
        TypeExample example = TypeExample.Of(type);
        string sent = AnswersOf(type, example.Answer);
        string shown = AnswersOf(type, example.Words is null ? null : example.Answer);
        (string Label, string Text)[] lines = [.. LinesOf(type, example)];
        string[] expected = [.. lines.Select(line => $"{line.Label}: {line.Text}")];
        await using FormOffice office =
            await FormOffice.OpenAsync(FlowOf(type), kit => kit.AddFlow("words", AsText(lines)));

        Reply reply = await office.SubmitAsync(sent[1..^1]);
        Reply words = await office.SubmitAsync(
            string.Join(',', lines.Select((line, at) => $"'t{at}':{Quote(line.Text)}")), "words");

        AssertSame(reply.Json["answers"], shown, "reply");
        Assert.That(await office.LinesAsync(reply["id"]!), Is.EqualTo(expected));
        Assert.That(
            await office.DrawnAsync(reply["id"]!),
            Has.Length.EqualTo(lines.Length * 2).And.EqualTo(await office.DrawnAsync(words["id"]!)));
        using MimeMessage mail = await office.MailAsync();
        Assert.That(mail.TextBody!.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries), Is.EqualTo(expected));
        AssertSame(JsonNode.Parse(office.Body("standard"))!["data"]!["answers"], sent, "webhook");
        JsonNode raw = office.RawRequest();
        string jotform = example.Jotform ?? example.Answer ?? "null";
        AssertSame(raw["q2_a"] ?? raw["a"], jotform, "Jotform");
        if (type != QuestionType.Repeat)
        {
            AssertSame((raw["q3_items"] ?? raw["q2_items"])![0]!["inner"]!["a"], jotform, "Jotform, nested");
        }

        foreach ((ExportFormat format, bool split) in FormOffice.Layouts)
        {
            AssertSame((await office.CopyAsync(format, split)).Single(), shown, $"{format}, split: {split}");
        }
    }

    private static void AssertSame(JsonNode? actual, string expected, string part) => Assert.That(
        JsonNode.DeepEquals(actual, JsonNode.Parse(Quoted(expected))),
        $"{part}: {actual?.ToJsonString()} is not {expected}");

    private static string FlowOf(QuestionType type)
    {
        Action<StepBuilder> add = TypeExample.Of(type).Add;
        void Fill(StepBuilder step)
        {
            step.Text("name", "Name");
            add(step);
        }

        FlowBuilder flow = new FlowBuilder("Form").Notify("new");
        _ = type == QuestionType.Repeat
            ? flow.Step(null, step => step.Text("name", "Name")).Repeat("a", "Q", add)
            : flow.Step(null, Fill)
                .Step(null, step => step.List("items", "Items", item => item.Fieldset("inner", "Inner", Fill)));
        return flow.Build().ToJson();
    }

    private static string AnswersOf(QuestionType type, string? answer)
    {
        string members = answer is null ? "'name':'Zoe'" : $"'name':'Zoe','a':{answer}";
        return type == QuestionType.Repeat ? $"{{{members}}}" : $"{{{members},'items':[{{'inner':{{{members}}}}}]}}";
    }

    private static IEnumerable<(string Label, string Text)> LinesOf(QuestionType type, TypeExample example) =>
        from start in type == QuestionType.Repeat ? [""] : new[] { "", "Items 1: Inner: " }
        from line in new (string Label, string? Text)[] { ("Name", "Zoe"), ("Q" + example.LabelEnd, example.Words) }
        where line.Text is not null
        select (start + line.Label, line.Text);

    // A PDF holds glyphs and not letters, so it is compared with that of a form that has the same words as plain text.
    private static string AsText((string Label, string Text)[] lines) => new FlowBuilder("Form")
        .Step(null, step => lines.Index().ToList().ForEach(line => step.Text($"t{line.Index}", line.Item.Label)))
        .Build()
        .ToJson();
}
