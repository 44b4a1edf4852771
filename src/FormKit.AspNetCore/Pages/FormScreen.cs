using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using FormKit.Flows;
using FormKit.Submissions;
using FormKit.Validation;

namespace FormKit.AspNetCore.Pages;

/// <summary>All that one rendering of a form shows.</summary>
internal sealed record FormScreen(Flow Flow, string Name, string Root, CultureInfo Culture)
{
    /// <summary>Null once the responder has finished, or where they cannot begin.</summary>
    public StepView? Step { get; init; }

    public bool IsFinished { get; init; }

    /// <summary>Why the form is not open, which is then all that is shown.</summary>
    public FormClosure? Closure { get; init; }

    /// <summary>The check to pass with this step, which is the first.</summary>
    public HumanCheckPrompt? HumanCheck { get; init; }

    public IReadOnlyList<Issue> Issues { get; init; } = [];

    /// <summary>The key of a sentence on why the page is shown again.</summary>
    public string? Notice { get; init; }

    /// <summary>Warnings that came only as the last page was passed.</summary>
    public IReadOnlyList<Issue> Afterthoughts { get; init; } = [];

    /// <summary>A redirect that is to open in a new tab.</summary>
    public string? Link { get; init; }

    /// <summary>The text that was posted, for a control whose answer does not keep it.</summary>
    public PostedFields? Typed { get; init; }

    /// <summary>The names of the passwords that were given, and must be typed again.</summary>
    public IReadOnlySet<string> GivenPasswords { get; init; } = new HashSet<string>();

    public string? Action { get; init; }

    /// <summary>
    /// Where the buttons post with no script. A post to <see cref="Action"/> would make the browser drop its copy of the
    /// first step, which Back needs.
    /// </summary>
    public string? StepAction { get; init; }

    public IReadOnlyList<KeyValuePair<string, string?>> Hidden { get; init; } = [];

    public string? ResumeUrl { get; init; }

    public string? RestartUrl { get; init; }

    /// <summary>The address that shows this step again, for the browser's history.</summary>
    public string? StepUrl { get; init; }

    public PageMode Mode { get; init; }

    /// <summary>Whether each item of a list posts the position that it had when the page was first shown.</summary>
    public bool TracksItems { get; init; }

    /// <summary>The submission that has been finished, of which a form that stays in place tells its page.</summary>
    public ResponderProgress? Sent { get; init; }

    public PageWords Words { get; } = new(Flow, Culture);

    public string Title => Words.Translate(Flow.Content.Label ?? Name);

    /// <summary>The attributes of the outermost element, which is what the scripts replace.</summary>
    public IReadOnlyDictionary<string, object?> Attributes => new Dictionary<string, object?>
    {
        ["data-fk-form"] = true,
        ["lang"] = Words.Language,
        ["dir"] = Words.Direction,
        ["data-fk-step"] = StepUrl,
        ["data-fk-in-place"] = Mode == PageMode.Pages ? null : Name,
        ["data-fk-sent"] = Sent?.Submission?.Id,
        ["data-fk-token"] = Mode == PageMode.Inline ? Sent?.Token : null,
        ["data-fk-redirect"] = Sent is { Step: null, Redirect: { NewTab: false } away } ? away.Url : null,
    };

    public bool HasErrors => Issues.Any(issue => issue.Severity == IssueSeverity.Error);

    public bool IsEnding => !HasErrors && Step.IsEnding(Flow);

    public static string Digest(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..12];

    public static string Digest(Issue warning) => Digest($"{warning.Field}\n{warning.Message}");

    /// <summary>A step's questions, with those inside grids and containers.</summary>
    public static IEnumerable<QuestionView> Flatten(IEnumerable<QuestionView> questions) => questions.SelectMany(one =>
        Flatten([.. one.Rows, .. one.Questions, .. one.Items.SelectMany(item => item)]).Prepend(one));

    public string IdOf(string name) => string.Concat($"fk-{Name}-{name}".Select(letter =>
        char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' ? $"{letter}" : $"_{(int)letter:x}_"));

    /// <inheritdoc cref="PageWords.Say"/>
    public string Say(string key, params (string Name, object Value)[] values) => Words.Say(key, values);
}
