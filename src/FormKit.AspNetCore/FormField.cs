using System.Globalization;
using System.Text.Json;
using FormKit.AspNetCore.Pages;
using FormKit.Flows;
using FormKit.Validation;

namespace FormKit.AspNetCore;

/// <summary>A question as one page shows it.</summary>
public sealed class FormField
{
    private const int MostRadios = 7;

    internal FormField(QuestionView question, FormScreen screen)
    {
        (Question, Screen) = (question, screen);
        Id = screen.IdOf(question.Name.Length > 0 ? question.Name : FormScreen.Digest(question.LabelMarkdown));
        Issues = [.. screen.Issues.Where(issue => IsAbout(question, issue))];
    }

    /// <summary>What is asked.</summary>
    public QuestionView Question { get; }

    /// <summary>The id that the label and the summary's link point to.</summary>
    public string Id { get; }

    /// <summary>Its errors and warnings.</summary>
    public IReadOnlyList<Issue> Issues { get; }

    /// <summary>Whether it has an error.</summary>
    public bool IsInvalid => Issues.Any(issue => issue.Severity == IssueSeverity.Error);

    /// <summary>The answer as it stands in an input, a wrong one too. A password's is empty.</summary>
    public string Text => Question.Value.Kind switch
    {
        JsonValueKind.Number => Screen.Words.Locale.Number(Question.Value.ToString()),
        JsonValueKind.String when Question.Type == QuestionType.DateTime && Question.Value.AsDateTime() is { } moment =>
            TimeZoneInfo.ConvertTime(moment, Screen.Flow.TimeZone)
                .ToString(moment.Second == 0 ? "yyyy-MM-ddTHH:mm" : "s", CultureInfo.InvariantCulture),
        JsonValueKind.String => Question.Value.AsString()!,
        _ => Question.Value.HasValue ? Question.Value.ToString() : "",
    };

    /// <summary>A control's id, name and ARIA attributes, for <c>@attributes</c>.</summary>
    public IReadOnlyDictionary<string, object?> Attributes => new Dictionary<string, object?>
    {
        ["id"] = Id,
        ["name"] = Question.Name,
        ["required"] = Question.IsRequired,
        ["aria-labelledby"] = $"{Id}-label",
        ["aria-describedby"] = DescribedBy,
        ["aria-invalid"] = IsInvalid ? "true" : null,
    };

    internal FormScreen Screen { get; }

    /// <summary>Whether it is a password that was given, and that the page shows empty.</summary>
    internal bool MustBeRetyped => Question.Type == QuestionType.Password
        && (Screen.GivenPasswords.Contains(Question.Name) || Screen.Typed?[Question.Name] is { Length: > 0 });

    internal string DescribedBy =>
        (Question.HelpMarkdown is null ? "" : $"{Id}-help ") + (MustBeRetyped ? $"{Id}-again " : "") + $"{Id}-messages";

    internal bool IsDropDown =>
        Question is { Type: QuestionType.Select, IsMultiple: false, Choices.Count: > MostRadios }
        && !IsWritten("radio");

    /// <summary>Whether it is one box with its label beside it.</summary>
    internal bool IsBox =>
        Question.Type == QuestionType.Confirm || (Question.Type == QuestionType.Boolean && IsWritten("checkbox"));

    internal bool IsGroup =>
        !IsDropDown
        && !IsBox
        && Question.Type
            is QuestionType.Select
                or QuestionType.SelectBoxes
                or QuestionType.Boolean
                or QuestionType.Address
                or QuestionType.Location
                or QuestionType.Grid
                or QuestionType.Repeat;

    /// <summary>Changes when the script must replace the field, and not only its messages.</summary>
    internal string Shape => FormScreen.Digest(string.Join(
        '\n',
        [
            Question.LabelMarkdown,
            Question.HelpMarkdown,
            Question.ConfirmationMarkdown,
            $"{Question.IsRequired}",
            .. Question.Choices.Select(one => one.Text + one.Label),
        ]));

    /// <summary>Whether the answer so far includes a choice.</summary>
    /// <param name="choice">One of the question's choices.</param>
    public bool IsChosen(ChoiceView choice)
    {
        ArgumentNullException.ThrowIfNull(choice);
        bool Same(Answer answer) =>
            answer.HasValue && JsonElement.DeepEquals(answer.ToJsonElement(), choice.Value.ToJsonElement());
        return Question.Type == QuestionType.SelectBoxes
            ? Question.Value[choice.Value.ToString()].AsBoolean() == true
            : Same(Question.Value) || Question.Value.Items.Any(Same);
    }

    internal static bool IsAbout(QuestionView question, Issue issue) =>
        question.Name.Length > 0
        && (issue.Field == question.Name
            || (question.Type == QuestionType.Address
                && issue.Field.StartsWith(question.Name + ".", StringComparison.Ordinal)));

    private bool IsWritten(string type) =>
        string.Equals(Question.Definition?.Type, type, StringComparison.OrdinalIgnoreCase);
}
