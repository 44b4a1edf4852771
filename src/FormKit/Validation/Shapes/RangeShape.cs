using System.Buffers.Text;
using System.Text.Json;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Shapes;

/// <summary>A number on a scale, as a rating or a slider gives it. The steps count from the least.</summary>
internal sealed class RangeShape(decimal least, decimal most, decimal step) : AnswerShape(AnswerType.Number)
{
    private readonly Message _tooSmall = new("greater_than_or_equal_to") { Count = ToJson(least).ToString() };
    private readonly Message _tooLarge = new("less_than_or_equal_to") { Count = ToJson(most).ToString() };

    private readonly Message _between = (least % step, step) switch
    {
        (0, 1) => new("not_an_integer"),
        (0, _) => new("step") { Count = ToJson(step).ToString() },
        _ => new("inclusion"),
    };

    public decimal Least => least;

    public decimal Most => most;

    public decimal Step => step;

    public static JsonSlice ToJson(decimal number) => JsonSlice.Write(writer => writer.WriteNumberValue(number));

    public void Describe(AnswerLimits limits)
    {
        limits.Numbers.AddRange((Comparison.AtLeast, ToJson(least)), (Comparison.AtMost, ToJson(most)));
        limits.Step = ToJson(step);
    }

    public override Message? Check(JsonSlice value, ValidationRun run)
    {
        if (value.Kind != JsonValueKind.Number)
        {
            return NotANumber;
        }

        if (!Utf8Parser.TryParse(value.Raw, out decimal number, out _))
        {
            return value.Raw[0] == '-' ? _tooSmall : _tooLarge;
        }

        return number switch
        {
            _ when number < least => _tooSmall,
            _ when number > most => _tooLarge,
            _ => (number - least) % step == 0 || number == most ? null : _between,
        };
    }
}
