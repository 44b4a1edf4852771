using System.Text.Json;
using FormKit.Conditions;
using FormKit.Json;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Shapes;

/// <summary>A question's choices: those written in the flow, and those that a variable lists at run time.</summary>
internal sealed class ChoiceList
{
    private readonly Utf8Index _byText;

    // The next choice with the same text, or -1. Two may share a value under different conditions.
    private readonly int[] _next;

    public ChoiceList(IReadOnlyList<Choice> written, ValuePath? dynamic = null, bool isOpen = false)
    {
        Written = [.. written];
        Dynamic = dynamic;
        IsOpen = isOpen;
        string[] texts = [.. written.Select(choice => choice.Value.ToString())];
        _byText = new Utf8Index(texts);
        _next = new int[texts.Length];
        var later = new Dictionary<string, int>();
        for (int at = texts.Length - 1; at >= 0; at--)
        {
            _next[at] = later.GetValueOrDefault(texts[at], -1);
            later[texts[at]] = at;
        }
    }

    public Choice[] Written { get; }

    public ValuePath? Dynamic { get; }

    /// <summary>
    /// Whether the choices come from somewhere that the flow does not name, so that any value must do.
    /// </summary>
    public bool IsOpen { get; }

    /// <summary>Whether one text that is no choice's value is taken too.</summary>
    public bool AllowsOther { get; init; }

    /// <summary>The member under which a choice may come inside an object, beside a comment or the like.</summary>
    public string? ValueKey { get; init; }

    /// <summary>
    /// Where a dynamic choice that is an object has its value and its label. <c>*</c> is its first member.
    /// </summary>
    public (string Value, string Label) Paths { get; init; } = ("value", "label");

    public static bool IsScalar(JsonSlice value) =>
        value.Kind is JsonValueKind.String or JsonValueKind.Number || value.IsBoolean;

    /// <summary>The choices that can be picked now.</summary>
    public IEnumerable<Choice> Offered(JsonSlice[] slots) =>
        Written.Where(choice => choice.IsEnabled(slots)).Concat(Listed(slots));

    /// <summary>
    /// The dynamic choices: each item of the variable is a value, or an object with a value and a label.
    /// </summary>
    public IEnumerable<Choice> Listed(JsonSlice[] slots) =>
        from item in (Dynamic?.Read(slots) ?? default).Items.ToList()
        let value = item.Kind == JsonValueKind.Object ? Part(item, Paths.Value) : item
        where IsScalar(value) && item.Member("disabled"u8).Kind != JsonValueKind.True
        select new Choice(value, Label.Plain(Part(item, Paths.Label).AsString() ?? value.ToString()), null)
        {
            IsListed = true,
        };

    /// <summary>The value of the first written choice that reads as this text.</summary>
    public JsonSlice? WithText(string text) =>
        _byText.Find(System.Text.Encoding.UTF8.GetBytes(text)) is >= 0 and int at ? Written[at].Value : null;

    /// <summary>Whether a written choice that is enabled has this value, of the same JSON type.</summary>
    public bool OffersWritten(JsonSlice value, JsonSlice[] slots)
    {
        if (!value.IsString)
        {
            return OffersWrittenScalar(value, slots);
        }

        for (int at = _byText.Find(value.Text); at >= 0; at = _next[at])
        {
            if (Written[at].Value.IsString && Written[at].IsEnabled(slots))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether any written choice has this value, enabled or not.</summary>
    public bool Knows(JsonSlice value) => value.IsString
        ? _byText.Find(value.Text) >= 0
        : Array.Exists(Written, choice => JsonOrder.AreEqual(value, choice.Value));

    public JsonSlice Unwrap(JsonSlice value) =>
        ValueKey is not null && value.Kind == JsonValueKind.Object ? value.Member(ValueKey) : value;

    /// <summary>
    /// Whether an array holds only written texts, each once and none exclusive. It is the usual case, settled with a bit
    /// for each choice; false means that the answer needs a closer look.
    /// </summary>
    public bool OffersPlainly(JsonSlice picks, JsonSlice[] slots)
    {
        const int Bits = 64;
        ulong seen = 0;
        foreach (JsonSlice pick in picks.Items)
        {
            int at = pick.IsString ? _byText.Find(pick.Text) : -1;
            if (at is < 0 or >= Bits || (seen & (1UL << at)) != 0 || _next[at] >= 0
                || Written[at] is not { Value.IsString: true, IsExclusive: false } choice || !choice.IsEnabled(slots))
            {
                return false;
            }

            seen |= 1UL << at;
        }

        return seen != 0;
    }

    private static JsonSlice Part(JsonSlice item, string path) => path == "*"
        ? item.Members.ToList().FirstOrDefault()
        : path.Split('.').Aggregate(item, (value, name) => value.Member(name));

    private bool OffersWrittenScalar(JsonSlice value, JsonSlice[] slots)
    {
        foreach (Choice choice in Written)
        {
            if (JsonOrder.AreEqual(value, choice.Value) && choice.IsEnabled(slots))
            {
                return true;
            }
        }

        return false;
    }

    public sealed record Choice(JsonSlice Value, Label Label, Clause? EnabledWhen)
    {
        /// <summary>Whether a variable listed it, so that its label is data rather than an author's Markdown.</summary>
        public bool IsListed { get; init; }

        public bool IsExclusive { get; init; }

        public string? Image { get; init; }

        public bool IsEnabled(JsonSlice[] slots) => EnabledWhen?.Matches(slots, default) ?? true;
    }
}
