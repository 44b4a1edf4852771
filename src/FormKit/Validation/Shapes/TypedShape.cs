using System.Text.Json;
using FormKit.Json;
using FormKit.Validation.Dates;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Shapes;

/// <summary>Any value of one <see cref="AnswerType"/>.</summary>
internal sealed class TypedShape : AnswerShape
{
    private static readonly Message OutOfRange = new("out_of_range");
    private static readonly Message InvalidDate = new("invalid_date");
    private static readonly Message InvalidDateTime = new("invalid_datetime");
    private static readonly Message InvalidAddress = new("invalid_address");
    private static readonly TypedShape[] All = [.. Enum.GetValues<AnswerType>().Select(type => new TypedShape(type))];

    private TypedShape(AnswerType type)
        : base(type)
    {
    }

    public static TypedShape Of(AnswerType type) => All[(int)type];

    public override Message? Check(JsonSlice value, ValidationRun run) =>
        Type switch
        {
            AnswerType.String when !value.IsString => NotAString,
            AnswerType.Number when value.Kind != JsonValueKind.Number => NotANumber,
            AnswerType.Number
                when !ExactNumber.TryReadSmall(value.Raw, out _) && !new ExactNumber(value.Raw).FitsDouble =>
                OutOfRange,
            AnswerType.Boolean when !value.IsBoolean => NotABoolean,
            AnswerType.Date when !value.IsString || IsoDates.ReadDate(value.Text) is null => InvalidDate,
            AnswerType.DateTime
                when !value.IsString || IsoDates.ReadInstant(value.Text, run.Environment.TimeZone) is null =>
                InvalidDateTime,
            AnswerType.Address when !IsAddress(value) => InvalidAddress,
            AnswerType.Object when value.Kind != JsonValueKind.Object => NotAnObject,
            AnswerType.Array when value.Kind != JsonValueKind.Array => NotAList,
            _ => null,
        };

    private static bool IsAddress(JsonSlice value)
    {
        bool Has(ReadOnlySpan<byte> part) => NoAnswer.IsPresent(value.Member(part), JsonValueKind.String);

        return (Has("raw"u8) || (Has("address_1"u8) && Has("city"u8) && Has("postal_code"u8)))
            && value
                .Members.Named()
                .All(part =>
                    part.Value.Kind is JsonValueKind.String or JsonValueKind.Null
                    || part.Name
                        is not ("address_1" or "address_2" or "city" or "state" or "postal_code" or "country" or "raw"));
    }
}
