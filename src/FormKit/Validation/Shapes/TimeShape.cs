using System.Text.RegularExpressions;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Shapes;

/// <summary>A time of day: <c>HH:MM</c> or <c>HH:MM:SS</c>.</summary>
internal sealed partial class TimeShape() : AnswerShape(AnswerType.String)
{
    public const string Pattern = "^(?:[01][0-9]|2[0-3]):[0-5][0-9](?::[0-5][0-9])?$";

    private static readonly Message InvalidTime = new("invalid_time");

    public static bool Accepts(string? text) => text is [.., not '\n'] && Time().IsMatch(text);

    public override Message? Check(JsonSlice value, ValidationRun run) =>
        Accepts(value.AsString()) ? null : InvalidTime;

    [GeneratedRegex(Pattern)]
    private static partial Regex Time();
}
