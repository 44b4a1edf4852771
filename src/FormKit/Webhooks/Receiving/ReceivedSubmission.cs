using System.Text.Json;
using FormKit.Webhooks.Formats;

namespace FormKit.Webhooks.Receiving;

/// <summary>A submission from another system, in one shape whatever its format.</summary>
public sealed record ReceivedSubmission
{
    /// <summary>The name of the receiver that accepted it.</summary>
    public string Receiver { get; init; } = "";

    /// <summary>The format in which it came.</summary>
    public WebhookFormat Format { get; init; }

    /// <summary>
    /// The sender's id for the submission, which an edit shares. It is text, since Jotform's has 19 digits.
    /// </summary>
    public string? Id { get; init; }

    /// <summary>The sender's id or name for the form.</summary>
    public string? FormId { get; init; }

    /// <summary>The form's title, where the sender gives one.</summary>
    public string? FormTitle { get; init; }

    /// <summary>The sender's name for the event, where it gives one.</summary>
    public string? EventType { get; init; }

    /// <summary>False only when the sender says that the responder has not finished.</summary>
    public bool IsFinalized { get; init; } = true;

    /// <summary>
    /// The answers in the sender's order. For an event that is no submission, the properties of its data.
    /// </summary>
    public IReadOnlyList<ReceivedField> Fields { get; init; } = [];

    /// <summary>The same answers as one JSON object, which is built anew on each read.</summary>
    public JsonElement Answers => JsonElement.Parse(BodyWriter.Write(WriteAnswers), BodyWriter.Reading);

    /// <summary>
    /// The body as it was stored. For Jotform, that is its form fields as a JSON object, with no token.
    /// </summary>
    public ReadOnlyMemory<byte> Body { get; init; }

    /// <summary>
    /// The same on each attempt to handle it, and different for an edit. Use it to do a thing only once.
    /// </summary>
    public string MessageId { get; init; } = "";

    /// <summary>When it was stored.</summary>
    public DateTimeOffset ReceivedAt { get; init; }

    /// <summary>Reads an answer with several choices, whether it came as an array or as text with commas.</summary>
    /// <param name="key">The answer's key.</param>
    /// <returns>The choices; none if there is no such answer.</returns>
    public IReadOnlyList<string> GetList(string key) =>
        Fields.FirstOrDefault(one => one.Key == key) is { } found ? ListOf(found.Value) : [];

    /// <summary>Gives the receiver and the id alone, so that logging a submission shows no answer.</summary>
    /// <returns>Both, with a colon between.</returns>
    public override string ToString() => $"{Receiver}:{Id}";

    internal static string[] ListOf(JsonElement value) => value.ValueKind == JsonValueKind.Array
        ? [.. value.EnumerateArray().Select(item => item.ToString())]
        : value.ToString().Split([',', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private void WriteAnswers(Utf8JsonWriter writer)
    {
        writer.WriteStartObject();
        foreach (ReceivedField answer in Fields)
        {
            writer.WritePropertyName(answer.Key);
            answer.Value.WriteTo(writer);
        }

        writer.WriteEndObject();
    }
}
