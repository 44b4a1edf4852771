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
            AnswerType.Date => DateFaults.OfDate(value),
            AnswerType.DateTime => DateFaults.OfDateTime(value, run.Environment.TimeZone),
            AnswerType.Address => AddressShape.WithPostalCode.Check(value, run),
            AnswerType.Object when value.Kind != JsonValueKind.Object => NotAnObject,
            AnswerType.Array when value.Kind != JsonValueKind.Array => NotAList,
            _ => null,
        };
}
