using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Shapes;

/// <summary>Text, or a number or a boolean that a front end has put into a text box.</summary>
internal sealed class ScalarShape() : AnswerShape(AnswerType.Any)
{
    public override Message? Check(JsonSlice value, ValidationRun run) =>
        ChoiceList.IsScalar(value) ? null : NotAString;
}
