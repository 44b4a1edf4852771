using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace FormKit.Webhooks.Formats;

/// <summary>An answer as the vendors see it that number their fields.</summary>
/// <param name="Number">Its question's place in the flow, from 1. Answers to no question follow.</param>
/// <param name="Name">Its key, after the endpoint's mapping.</param>
/// <param name="Question">The question that it answers.</param>
/// <param name="Value">The answer.</param>
internal sealed record NumberedField(int Number, string Name, QuestionSummary Question, JsonElement Value)
{
    public static List<NumberedField> List(
        ReadOnlyMemory<byte> answers,
        SubmissionMoment moment,
        WebhookEndpoint endpoint)
    {
        Dictionary<string, (int Number, QuestionSummary Question)> known = [];
        foreach ((int index, QuestionSummary question) in moment.Questions.Index())
        {
            known.TryAdd(question.Key, (index + 1, question));
        }

        Dictionary<string, string>? oldNames =
            endpoint.Mapping?.Rename?.ToDictionary(pair => pair.Value, pair => pair.Key);
        int last = moment.Questions.Count;
        List<NumberedField> fields = [];
        foreach (JsonProperty answer in JsonElement.Parse(answers.Span, BodyWriter.Reading).EnumerateObject())
        {
            string key = oldNames?.GetValueOrDefault(answer.Name) ?? answer.Name;
            (int number, QuestionSummary question) = known.TryGetValue(key, out (int, QuestionSummary) found)
                ? found
                : (++last, new QuestionSummary(key, key, "hidden", Required: false));
            fields.Add(new NumberedField(number, answer.Name, question, answer.Value));
        }

        return fields;
    }

    /// <summary>
    /// Turns a name into a number of so many digits, always the same, for vendors whose ids are numbers.
    /// </summary>
    public static string DigitsFor(string name, int length)
    {
        UInt128 lowest = UInt128.Parse("1".PadRight(length, '0'), CultureInfo.InvariantCulture);
        UInt128 hash = BinaryPrimitives.ReadUInt128BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(name)));

        // Leading with 1 to 8 keeps 19 digits within a signed 64-bit integer.
        return (lowest + (hash % (8 * lowest))).ToString(CultureInfo.InvariantCulture);
    }
}
