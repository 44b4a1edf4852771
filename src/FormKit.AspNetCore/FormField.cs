using System.Globalization;
using System.Text.Json;
using FormKit.AspNetCore.Pages;
using FormKit.Diagnostics;
using FormKit.Flows;
using FormKit.Json;
using FormKit.Validation;

namespace FormKit.AspNetCore;

/// <summary>A question as one page shows it.</summary>
public sealed class FormField
{
    private const int MostRadios = 7;

    internal FormField(QuestionView question, FormScreen screen)
    {
        (Question, Screen) = (question, screen);
        Id = screen.IdOf(question.Name.Length > 0 ? question.Name : FormScreen.Digest(question.Place));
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
        _ when Question.Type == QuestionType.Json => JsonText,
        JsonValueKind.Array when IsFreeText && Question.Value.Items is [var only] => only.ToString(),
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
        ["readonly"] = Question.IsReadOnly && !IsDisabled,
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
        && !IsWritten("radio")
        && !HasPictures;

    /// <summary>The values that the answer to a select or a ranking holds, in its order.</summary>
    internal IEnumerable<Answer> Picks => (Question.IsMultiple ? Question.Value.Items : [Question.Value]).Select(pick =>
        pick.Kind == JsonValueKind.Object && Question.Definition?.Options?.ValueKey is { } key ? pick[key] : pick);

    internal bool HasPictures => Question.Choices.Any(choice => choice.Image is not null);

    /// <summary>Whether it is a select that takes any value and lists none, so that the answer must be typed.</summary>
    internal bool IsFreeText =>
        Question is { Type: QuestionType.Select, Choices.Count: 0, AllowsOther: false, Definition.Options.AnyValue: true };

    internal bool IsContainer => Question.Type.HasQuestions() || Question.Type == QuestionType.Grid;

    /// <summary>
    /// Whether its control is disabled, and a hidden field sends the answer. A password is only made read-only, since no
    /// page may hold it.
    /// </summary>
    internal bool IsDisabled =>
        Question is { IsReadOnly: true, Name.Length: > 0, Type: not (QuestionType.Password or QuestionType.Computed) }
        && !IsContainer;

    /// <summary>The answer as JSON; null where there is none.</summary>
    internal string? Json => Question.Value.HasValue ? Question.Value.ToJsonElement().GetRawText() : null;

    /// <summary>Whether it is one box with its label beside it.</summary>
    internal bool IsBox => Question.Type.IsOneBox(Question.Definition?.Type);

    internal bool IsGroup =>
        !IsDropDown
        && !IsBox
        && !IsFreeText
        && Question.Type
            is QuestionType.Select
                or QuestionType.SelectBoxes
                or QuestionType.Boolean
                or QuestionType.Address
                or QuestionType.Location
                or QuestionType.Grid
                or QuestionType.Rating
                or QuestionType.Ranking
                or QuestionType.Section
                or QuestionType.Fieldset
                or QuestionType.List
                or QuestionType.Repeat;

    /// <summary>Changes when the script must replace the field, and not only its messages.</summary>
    internal string Shape => FormScreen.Digest(string.Join(
        '\n',
        [
            Question.LabelMarkdown,
            Question.HelpMarkdown,
            Question.ConfirmationMarkdown,
            Question.MinLabel,
            Question.MaxLabel,
            $"{Question.IsRequired} {Question.IsReadOnly} {Question.Items.Count}",
            IsDisabled ? Json : null,
            .. Question.Choices.Select(one => one.Text + one.Label),
        ]));

    // Text that is no JSON is read as a string, so such a string needs no quotes.
    private string JsonText =>
        Question.Value.AsString() is { } text && DefinitionJson.Parse(text, new ProblemList()) is null
            ? text
            : Json ?? "";

    /// <summary>Whether the answer so far includes a choice.</summary>
    /// <param name="choice">One of the question's choices.</param>
    public bool IsChosen(ChoiceView choice)
    {
        ArgumentNullException.ThrowIfNull(choice);
        return Question.Type == QuestionType.SelectBoxes
            ? Question.Value[choice.Value.ToString()].AsBoolean() == true
            : Picks.Any(pick => IsValueOf(choice, pick));
    }

    internal static bool IsValueOf(ChoiceView choice, Answer pick) =>
        pick.HasValue && JsonElement.DeepEquals(pick.ToJsonElement(), choice.Value.ToJsonElement());

    internal static bool IsAbout(QuestionView question, Issue issue) =>
        question.Name.Length > 0
        && (issue.Field == question.Name
            || (question.Type == QuestionType.Address
                && issue.Field.StartsWith(question.Name + ".", StringComparison.Ordinal)));

    private bool IsWritten(string type) =>
        string.Equals(Question.Definition?.Type, type, StringComparison.OrdinalIgnoreCase);
}
