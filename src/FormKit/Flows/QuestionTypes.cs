using System.Collections.Frozen;
using FormKit.Text;

namespace FormKit.Flows;

/// <summary>Describes each type of question: its names in a flow, what it holds, and its own options.</summary>
internal static class QuestionTypes
{
    private static readonly FrozenDictionary<QuestionType, Description> All = new Dictionary<QuestionType, Description>
    {
        [QuestionType.Text] = new(Role.Answer, "placeholder", "anyValue") { OtherName = "textfield" },
        [QuestionType.TextArea] = new(Role.Answer, "placeholder", "anyValue"),
        [QuestionType.Password] = new(Role.Answer, "placeholder"),
        [QuestionType.Email] = new(Role.Answer, "placeholder"),
        [QuestionType.Phone] = new(Role.Answer, "placeholder"),
        [QuestionType.Url] = new(Role.Answer, "placeholder"),
        [QuestionType.Number] = new(Role.Answer, "placeholder"),
        [QuestionType.Date] = new(Role.Answer),
        [QuestionType.DateTime] = new(Role.Answer),
        [QuestionType.Time] = new(Role.Answer),
        [QuestionType.Boolean] = new(Role.Answer) { OtherName = "checkbox" },
        [QuestionType.Confirm] = new(Role.Answer, "confirmationText"),
        [QuestionType.Select] = new(Role.Answer, "multiSelect", "randomize", "dynamic", "other", "anyValue", "valueKey")
        {
            OtherName = "radio",
        },
        [QuestionType.SelectBoxes] = new(Role.Answer, "randomize", "dynamic"),
        [QuestionType.Ranking] = new(Role.Answer, "randomize", "dynamic", "anyValue"),
        [QuestionType.Rating] = new(Role.Answer, "min", "max", "minLabel", "maxLabel", "style"),
        [QuestionType.Slider] = new(Role.Answer, "min", "max", "step", "minLabel", "maxLabel"),
        [QuestionType.Address] = new(Role.Answer, "postalCode"),
        [QuestionType.File] = new(Role.Answer, "multiSelect", "valueKey"),
        [QuestionType.Image] = new(Role.Answer, "multiSelect"),
        [QuestionType.Signature] = new(Role.Answer),
        [QuestionType.Location] = new(Role.Answer),
        [QuestionType.Json] = new(Role.Answer),
        [QuestionType.Computed] = new(Role.Answer),
        [QuestionType.Informational] = new(Role.Text),
        [QuestionType.Divider] = new(Role.Text),
        [QuestionType.Grid] = new(Role.Layout, "multiSelect", "randomize", "dynamic", "subQuestions", "anyValue"),
        [QuestionType.Section] = new(Role.Layout),
        [QuestionType.Fieldset] = new(Role.Container),
        [QuestionType.List] = new(Role.Container, "min", "max", "padTo"),
        [QuestionType.Repeat] = new(Role.Container),
    }.ToFrozenDictionary();

    // A repeating group is written as a group, not as a question.
    private static readonly FrozenDictionary<string, QuestionType> ByName = All
        .Where(entry => entry.Key != QuestionType.Repeat)
        .SelectMany(entry => new[] { entry.Key.Name(), entry.Value.OtherName }.OfType<string>(), (entry, name) => (name, entry.Key))
        .ToFrozenDictionary(entry => entry.name, entry => entry.Key);

    private enum Role
    {
        Text,
        Layout,
        Answer,
        Container,
    }

    public static string Name(this QuestionType type) => type.ToString().ToLowerInvariant();

    public static QuestionType? Find(string? name) =>
        ByName.TryGetValue(name ?? "", out QuestionType type) ? type : null;

    public static bool HasAnswer(this QuestionType type) => All[type].Role >= Role.Answer;

    /// <summary>Whether its answer is made of its questions' answers: an object, or an array of objects.</summary>
    public static bool HoldsAnswers(this QuestionType type) => All[type].Role == Role.Container;

    /// <summary>Whether its answer is an array of objects.</summary>
    public static bool HasItems(this QuestionType type) => type is QuestionType.List or QuestionType.Repeat;

    /// <summary>Whether a flow gives it <c>questions</c>.</summary>
    public static bool HasQuestions(this QuestionType type) => type == QuestionType.Section || type.HoldsAnswers();

    /// <summary>The names that mean something in its <c>options</c>.</summary>
    public static IReadOnlyList<string> Options(this QuestionType type) => All[type].Options;

    public static string Refusal(string name)
    {
        string hint = Spelling.Hint(name, ByName.Keys);
        string mend =
            hint.Length > 0 ? hint : $" Use one of: {string.Join(", ", ByName.Keys.Order(StringComparer.Ordinal))}.";
        return $"'{name}' is no type of question.{mend}";
    }

    private sealed record Description(Role Role, params string[] Options)
    {
        public string? OtherName { get; init; }
    }
}
