using System.Diagnostics;
using System.Globalization;
using System.Text;
using FormKit.Flows;
using FormKit.TestSupport;
using FormKit.Validation;

namespace FormKit.Benchmarks.Validating;

/// <summary>
/// From JSON to a verdict on a SurveyJS form of 40 questions, against survey-core on Node.js with one model that is
/// reused. Each side has one thread, and takes a valid and an invalid set of answers in turn.
/// </summary>
internal sealed class SurveyJsComparison : Comparison
{
    private const int OurCalls = 10_000;
    private const int PeerCalls = 40;
    private const int WarmUpRounds = 4;
    private const int TimedRounds = 9;

    public override string Name => "validate-surveyjs";

    public override async Task<Measurement> RunAsync()
    {
        var folder = new NodeFolder("Validating", "surveyjs");
        var flow = Flow.Parse(
            await File.ReadAllBytesAsync(Path.Combine(folder.Path, "form.json")),
            new FormValidationOptions().AddSurveyJs());
        byte[][] posts =
            [.. (await File.ReadAllLinesAsync(Path.Combine(folder.Path, "answers.jsonl")))
                .Select(Encoding.UTF8.GetBytes)];
        using Process node = await folder.StartAsync(["peer.mjs"]);

        async Task<double> OursAsync()
        {
            (long start, int valid) = (Stopwatch.GetTimestamp(), 0);
            for (int done = 0; done < OurCalls; done++)
            {
                valid += (await flow.ValidateAsync(posts[done % posts.Length])).IsValid ? 1 : 0;
            }

            return Checked(Stopwatch.GetElapsedTime(start).TotalMicroseconds / OurCalls, valid, OurCalls);
        }

        async Task<double> TheirsAsync()
        {
            await node.StandardInput.WriteLineAsync($"{PeerCalls}");
            double[] reply =
            [
                .. (await node.StandardOutput.ReadLineAsync())!.Split(' ')
                    .Select(number => double.Parse(number, CultureInfo.InvariantCulture)),
            ];
            return Checked(reply[0], (int)reply[1], PeerCalls);
        }

        await Rounds.MediansAsync(WarmUpRounds, OursAsync, TheirsAsync);
        (double ours, double theirs) = await Rounds.MediansAsync(TimedRounds, OursAsync, TheirsAsync);
        node.StandardInput.Close();
        await node.WaitForExitAsync();
        return new Measurement(
            theirs / ours,
            new Dictionary<string, double> { ["formKitMicroseconds"] = ours, ["peerMicroseconds"] = theirs });
    }

    private static double Checked(double microseconds, int valid, int calls) => valid * 2 == calls
        ? microseconds
        : throw new InvalidOperationException($"Half of the answers are valid, but {valid} of {calls} were found so.");
}
