using System.Text.Json;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Shapes;

/// <summary>An answer picked from choices.</summary>
internal abstract class ChoiceShape(AnswerType type, ChoiceList choices) : AnswerShape(type)
{
    private static readonly Message InvalidChoice = new("invalid_choice");
    private static readonly Message RepeatedChoice = new("repeated_choice");

    public ChoiceList Choices => choices;

    private static AnswerType CommonType(ChoiceList choices)
    {
        JsonValueKind[] kinds = [.. choices.Written.Select(choice => choice.Value.Kind).Distinct().Order()];
        return kinds switch
        {
            _ when choices.Dynamic is not null => AnswerType.Any,
            [JsonValueKind.String] => AnswerType.String,
            [JsonValueKind.Number] => AnswerType.Number,
            [JsonValueKind.True or JsonValueKind.False, ..] => AnswerType.Boolean,
            _ => AnswerType.Any,
        };
    }

    private bool Offers(JsonSlice value, JsonSlice[] slots, ref HashSet<string>? listed)
    {
        if (choices.OffersWritten(value, slots))
        {
            return true;
        }

        listed ??= [.. choices.Listed(slots).Select(choice => JsonOrder.Canonical(choice.Value))];
        return ChoiceList.IsScalar(value)
            && (choices.IsOpen || (listed.Count > 0 && listed.Contains(JsonOrder.Canonical(value))));
    }

    public sealed class One(ChoiceList choices) : ChoiceShape(CommonType(choices), choices)
    {
        public override Message? Check(JsonSlice value, ValidationRun run)
        {
            HashSet<string>? listed = null;
            return Offers(value, run.Slots, ref listed) ? null : InvalidChoice;
        }
    }

    public sealed class Many(ChoiceList choices) : ChoiceShape(AnswerType.Array, choices)
    {
        public override Message? Check(JsonSlice value, ValidationRun run)
        {
            HashSet<string>? listed = null;
            HashSet<string> seen = [];
            foreach (JsonSlice item in value.Items)
            {
                if (!Offers(item, run.Slots, ref listed))
                {
                    return InvalidChoice;
                }

                if (!seen.Add(JsonOrder.Canonical(item)))
                {
                    return RepeatedChoice;
                }
            }

            return value.Kind == JsonValueKind.Array ? null : NotAList;
        }
    }

    /// <summary>An object of choice to boolean. A disabled choice may be named, but not ticked.</summary>
    public sealed class Boxes(ChoiceList choices) : ChoiceShape(AnswerType.Object, choices)
    {
        public override Message? Check(JsonSlice value, ValidationRun run)
        {
            HashSet<string> known = [.. Choices.Written.Select(choice => choice.Value.ToString())];
            HashSet<string> offered = [.. Choices.Offered(run.Slots).Select(choice => choice.Value.ToString())];
            foreach ((string name, JsonSlice ticked) in value.Members.Named())
            {
                if (!ticked.IsBoolean)
                {
                    return NotABoolean;
                }

                if (!Choices.IsOpen
                    && !offered.Contains(name)
                    && (ticked.Kind == JsonValueKind.True || !known.Contains(name)))
                {
                    return InvalidChoice;
                }
            }

            return value.Kind == JsonValueKind.Object ? null : NotAnObject;
        }
    }

    /// <summary>A boolean. Its choices only label the two answers, or disable one.</summary>
    public sealed class YesOrNo(ChoiceList choices) : ChoiceShape(AnswerType.Boolean, choices)
    {
        public override Message? Check(JsonSlice value, ValidationRun run)
        {
            if (!value.IsBoolean)
            {
                return NotABoolean;
            }

            foreach (ChoiceList.Choice choice in Choices.Written)
            {
                if (choice.Value.Kind == value.Kind)
                {
                    return Choices.OffersWritten(value, run.Slots) ? null : InvalidChoice;
                }
            }

            return null;
        }
    }
}
