using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using FormKit.Flows;

namespace FormKit.Benchmarks.Validating;

/// <summary>
/// The time that a new process needs to parse a flow and give its first verdict, against the same for System.Text.Json
/// and FluentValidation. It is nearly all just-in-time compilation, and leaves out the runtime's own start.
/// </summary>
internal sealed class FirstVerdictComparison : Comparison
{
    public const string Command = "first-verdict";

    public override string Name => Command;

    /// <summary>What the new process runs. It prints its milliseconds.</summary>
    public static async Task<int> RunOnceAsync(string side)
    {
        byte[] flow = await File.ReadAllBytesAsync(MixedComparison.FlowPath);
        byte[] answers = MixedComparison.Answers;
        long start = Stopwatch.GetTimestamp();
        int issues = side == "peer" ? CheckByHand(answers) : await CheckAsync(flow, answers);
        Console.WriteLine(Stopwatch.GetElapsedTime(start).TotalMilliseconds.ToString(CultureInfo.InvariantCulture));
        return issues == 1 ? 0 : 1;
    }

    public override async Task<Measurement> RunAsync()
    {
        (double ours, double theirs) =
            await Rounds.MediansAsync(9, () => StartAsync("formkit"), () => StartAsync("peer"));
        return new Measurement(
            theirs / ours,
            new Dictionary<string, double> { ["formKitMilliseconds"] = ours, ["peerMilliseconds"] = theirs });
    }

    private static async Task<int> CheckAsync(byte[] flow, byte[] answers) =>
        (await Flow.Parse(flow).ValidateAsync(answers)).Issues.Count;

    private static int CheckByHand(byte[] answers) =>
        new Booking.Rules().Validate(JsonSerializer.Deserialize(answers, Booking.BookingJson.Default.Booking)!)
            .Errors.Count;

    private static async Task<double> StartAsync(string side)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(
                "dotnet", [typeof(Comparison).Assembly.Location, Command, side])
            { RedirectStandardOutput = true })!;
        string printed = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? double.Parse(printed, CultureInfo.InvariantCulture)
            : throw new InvalidOperationException($"The side '{side}' gave another verdict.");
    }
}
