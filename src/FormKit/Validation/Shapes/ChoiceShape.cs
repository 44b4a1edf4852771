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
    private static readonly Message ExclusiveChoice = new("exclusive_choice");
    private static readonly Message IncompleteRanking = new("incomplete_ranking");

    private readonly ChoiceList.Choice[] _exclusive = Array.FindAll(choices.Written, choice => choice.IsExclusive);

    public ChoiceList Choices => choices;

    public override bool Admits(JsonSlice value, ValidationRun run)
    {
        bool WasOffered(JsonSlice one) => choices.Knows(one)
            || (ChoiceList.IsScalar(one) && (choices.Dynamic is not null || choices.IsOpen || IsOther(one)));

        return this switch
        {
            One => WasOffered(choices.Unwrap(value)),
            Many => value.Kind == JsonValueKind.Array && value.Items.ToList().Select(choices.Unwrap).All(WasOffered),
            _ => base.Admits(value, run),
        };
    }

    private static AnswerType CommonType(ChoiceList choices)
    {
        JsonValueKind[] kinds = [.. choices.Written.Select(choice => choice.Value.Kind).Distinct().Order()];
        return kinds switch
        {
            _ when choices.Dynamic is not null || choices.IsOpen || choices.ValueKey is not null => AnswerType.Any,
            [JsonValueKind.String] => AnswerType.String,
            _ when choices.AllowsOther => AnswerType.Any,
            [JsonValueKind.Number] => AnswerType.Number,
            [JsonValueKind.True or JsonValueKind.False, ..] => AnswerType.Boolean,
            _ => AnswerType.Any,
        };
    }

    private bool IsOther(JsonSlice value) =>
        choices.AllowsOther && NoAnswer.IsPresent(value, JsonValueKind.String) && !choices.Knows(value);

    // What is wrong with picking all of these at once.
    private Message? Conflict(int count, Func<JsonSlice, bool> isPicked) =>
        count > 1 && _exclusive.FirstOrDefault(choice => isPicked(choice.Value)) is { } alone
            ? ExclusiveChoice with { Other = alone.Label }
            : null;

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
            value = Choices.Unwrap(value);
            return Offers(value, run.Slots, ref listed) || IsOther(value) ? null : InvalidChoice;
        }
    }

    public sealed class Many(ChoiceList choices) : ChoiceShape(AnswerType.Array, choices)
    {
        /// <summary>Whether every choice must be there, as in a ranking.</summary>
        public bool NeedsAll { get; init; }

        /// <summary>Whether a list has the same key, and so may add items that are no picks.</summary>
        public bool SharesList { get; init; }

        public override Message? Check(JsonSlice value, ValidationRun run)
        {
            if (!NeedsAll && Choices.OffersPlainly(value, run.Slots))
            {
                return null;
            }

            HashSet<string>? listed = null;
            HashSet<string> seen = [];
            int others = 0;
            foreach (JsonSlice given in value.Items)
            {
                JsonSlice item = Choices.Unwrap(given);
                if (item.IsMissing && SharesList)
                {
                    continue;
                }

                if (!Offers(item, run.Slots, ref listed) && (!IsOther(item) || ++others > 1))
                {
                    return InvalidChoice;
                }

                if (!seen.Add(JsonOrder.Canonical(item)))
                {
                    return RepeatedChoice;
                }
            }

            if (value.Kind != JsonValueKind.Array)
            {
                return NotAList;
            }

            return NeedsAll || _exclusive.Length > 0 ? CheckWhole(seen, run.Slots) : null;
        }

        private Message? CheckWhole(HashSet<string> picked, JsonSlice[] slots)
        {
            bool IsPicked(JsonSlice choice) => picked.Contains(JsonOrder.Canonical(choice));

            if (NeedsAll)
            {
                return Choices.Offered(slots).All(choice => IsPicked(choice.Value)) ? null : IncompleteRanking;
            }

            return Conflict(picked.Count, IsPicked);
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

            int count = value.Members.ToList().Count(box => box.Kind == JsonValueKind.True);
            return value.Kind == JsonValueKind.Object
                ? Conflict(count, choice => value.Member(choice.ToString()).Kind == JsonValueKind.True)
                : NotAnObject;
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
