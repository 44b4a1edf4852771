using System.Globalization;
using FormKit.Json;

namespace FormKit.Validation.Pipeline;

/// <summary>What a rule is given. It shares nothing with the run, because a rule may outlive its time limit.</summary>
internal sealed record RuleSubject(
    string FieldName,
    JsonSlice Value,
    AnswerSet Answers,
    DateTimeOffset Now,
    TimeZoneInfo TimeZone,
    CultureInfo? Culture,
    AnswerSet? Original,
    string? FlowName);
