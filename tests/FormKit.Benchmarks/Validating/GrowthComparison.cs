using System.Diagnostics;
using FormKit.Flows;

namespace FormKit.Benchmarks.Validating;

/// <summary>The time for each of 300 questions over that for each of 3,000, so that 1 is linear.</summary>
internal sealed class GrowthComparison : Comparison
{
    private const int QuestionsTimed = 1_500_000;

    public override string Name => "validate-growth";

    public override async Task<Measurement> RunAsync()
    {
        (double large, double small) = await Rounds.MediansAsync(15, await TimerAsync(3000), await TimerAsync(300));
        return new Measurement(small / large, new Dictionary<string, double>
        {
            ["nanosecondsEachOf300"] = small,
            ["nanosecondsEachOf3000"] = large,
        });
    }

    // Each block has a choice, a question that it enables, and a number.
    private static async Task<Func<Task<double>>> TimerAsync(int questions)
    {
        var builder = new FlowBuilder("Long");
        for (int block = 0; block < questions / 3; block++)
        {
            builder.Step(null, step =>
            {
                step.Select($"pick{block:0000}", "Pick", "yes", "no");
                step.Text($"why{block:0000}", "Why").Length(2, 40).When($"pick{block:0000}", "yes");
                step.Number($"count{block:0000}", "Count").Range(1, 99);
            });
        }

        var flow = Flow.Parse(builder.Build());
        byte[] answers = (await flow.SampleAnswersAsync()).Utf8Json.ToArray();
        if (await flow.ValidateAsync(answers) is not { IsValid: true } verdict
            || verdict.Answers.Keys.Count != questions)
        {
            throw new InvalidOperationException("Not every question was answered.");
        }

        return async () =>
        {
            long start = Stopwatch.GetTimestamp();
            for (int done = 0; done < QuestionsTimed; done += questions)
            {
                await flow.ValidateAsync(answers);
            }

            return Stopwatch.GetElapsedTime(start).TotalNanoseconds / QuestionsTimed;
        };
    }
}
