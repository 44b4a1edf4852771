using System.Collections.Frozen;
using FormKit.Text;

namespace FormKit.Flows;

/// <summary>The names by which flows call the types of question.</summary>
internal static class QuestionTypes
{
    private static readonly FrozenDictionary<string, QuestionType> ByName = Enum.GetValues<QuestionType>()
        .Where(type => type != QuestionType.Repeat)
        .Select(type => (Name: type.Name(), Type: type))
        .Concat([("textfield", QuestionType.Text), ("checkbox", QuestionType.Boolean), ("radio", QuestionType.Select)])
        .ToFrozenDictionary(entry => entry.Item1, entry => entry.Item2);

    public static string Name(this QuestionType type) => type.ToString().ToLowerInvariant();

    public static QuestionType? Find(string? name) =>
        ByName.TryGetValue(name ?? "", out QuestionType type) ? type : null;

    public static bool HasAnswer(this QuestionType type) =>
        type is not (QuestionType.Grid or QuestionType.Informational or QuestionType.Divider);

    public static string Refusal(string name)
    {
        string hint = Spelling.Hint(name, ByName.Keys);
        string mend =
            hint.Length > 0 ? hint : $" Use one of: {string.Join(", ", ByName.Keys.Order(StringComparer.Ordinal))}.";
        return $"'{name}' is no type of question.{mend}";
    }
}
