using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Shapes;

/// <summary>What an answer of one question type must look like, before any rule sees it.</summary>
internal abstract class AnswerShape(AnswerType type)
{
    protected static readonly Message NotAString = new("not_a_string");
    protected static readonly Message NotANumber = new("not_a_number");
    protected static readonly Message NotABoolean = new("not_a_boolean");
    protected static readonly Message NotAList = new("not_a_list");
    protected static readonly Message NotAnObject = new("not_an_object");

    public AnswerType Type => type;

    public bool IsText => type is AnswerType.String or AnswerType.Date or AnswerType.DateTime;

    /// <summary>What is wrong with the value, or null.</summary>
    public abstract Message? Check(JsonSlice value, ValidationRun run);

    /// <summary>Whether the value could have been an answer at some time, as a hidden or locked one must.</summary>
    public virtual bool Admits(JsonSlice value, ValidationRun run) => Check(value, run) is null;
}
