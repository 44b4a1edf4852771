using System.Buffers.Text;
using System.Text.Json;
using FormKit.Json;
using FormKit.Validation.Dates;

namespace FormKit.Validation;

/// <summary>
/// One answer, or a part of one. Each <c>As…</c> method gives null where the answer is missing or of another type, so
/// a rule can compare optional answers without guards.
/// </summary>
[System.Text.Json.Serialization.JsonConverter(typeof(AnswerConverter))]
public readonly struct Answer
{
    private readonly TimeZoneInfo? _zone;

    internal Answer(JsonSlice json, TimeZoneInfo? zone)
    {
        Json = json;
        _zone = zone;
    }

    /// <summary>Whether there is an answer.</summary>
    public bool HasValue => Kind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    /// <summary>The answer's JSON type; <see cref="JsonValueKind.Undefined"/> where it is missing.</summary>
    public JsonValueKind Kind => Json.Kind;

    /// <summary>The items of a multiple selection or a repeating group; none for any other answer.</summary>
    public IReadOnlyList<Answer> Items
    {
        get
        {
            TimeZoneInfo? zone = _zone;
            return Json.Items.ToList().ConvertAll(item => new Answer(item, zone));
        }
    }

    internal JsonSlice Json { get; }

    /// <summary>A part of an object, such as an address's <c>city</c>.</summary>
    /// <param name="name">The part's name.</param>
    public Answer this[string name] => new(Json.Member(name), _zone);

    /// <summary>The text of a string answer.</summary>
    public string? AsString() => Json.AsString();

    /// <summary>A number answer, or null where it is too large for a <see cref="decimal"/>.</summary>
    public decimal? AsNumber() =>
        Kind == JsonValueKind.Number && Utf8Parser.TryParse(Json.Raw, out decimal number, out _) ? number : null;

    /// <summary>A boolean answer.</summary>
    public bool? AsBoolean() => Json.IsBoolean ? Kind == JsonValueKind.True : null;

    /// <summary>A date answer, or the day of a datetime answer in the flow's time zone.</summary>
    public DateOnly? AsDate() => Json.IsString ? IsoDates.ReadDay(Json.Text, _zone ?? TimeZoneInfo.Utc) : null;

    /// <summary>A datetime answer, as the clock in the flow's time zone shows it.</summary>
    public DateTimeOffset? AsDateTime()
    {
        TimeZoneInfo zone = _zone ?? TimeZoneInfo.Utc;
        return Json.IsString && IsoDates.ReadInstant(Json.Text, zone) is { } instant
            ? TimeZoneInfo.ConvertTime(instant, zone)
            : null;
    }

    /// <summary>A copy of the answer as JSON, with its exact digits.</summary>
    public JsonElement ToJsonElement() => Json.ToElement();

    /// <summary>A string answer's text, any other answer's JSON, or empty where it is missing.</summary>
    public override string ToString() => Json.ToString();
}
