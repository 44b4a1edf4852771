using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Json;
using FormKit.Validation;

namespace FormKit.Flows.Content;

/// <summary>A form as data, in Formsort's flow format. <see cref="Flow"/> compiles it.</summary>
public sealed record FlowContent : FlowPart
{
    /// <summary>The form's title.</summary>
    public string? Label { get; init; }

    /// <summary>The groups of steps, in order.</summary>
    public required IReadOnlyList<FlowGroup> Groups { get; init; }

    /// <summary>The values that come from elsewhere than a question.</summary>
    public FlowVariables? Variables { get; init; }

    /// <summary>Where to send the responder at the end, if no step did. The first that is enabled counts.</summary>
    public IReadOnlyList<FlowRedirect>? Redirects { get; init; }

    /// <summary>The names of the rules that check the whole form.</summary>
    public IReadOnlyList<string>? Validators { get; init; }

    /// <summary>The IANA time zone of <c>today</c>, and of datetimes that have no offset.</summary>
    public string? TimeZone { get; init; }

    /// <summary>
    /// The language that the flow is written in, such as <c>de</c>, and so that of its built-in messages and page words.
    /// </summary>
    public string? Language { get; init; }

    /// <summary>The flow's own wording of messages by code, and of page words by key.</summary>
    public IReadOnlyDictionary<string, string>? Messages { get; init; }

    /// <summary>Labels and messages by culture name, such as <c>de</c>.</summary>
    public IReadOnlyDictionary<string, FlowTranslation>? Translations { get; init; }

    /// <summary>The table that gets a record of each finalized submission, in the same commit.</summary>
    public string? Table { get; init; }

    /// <summary>
    /// The answer that fills each of the table's properties. By default it is the one of the same name.
    /// </summary>
    public IReadOnlyDictionary<string, string>? TableFields { get; init; }

    /// <summary>The emails to send when a submission is finalized.</summary>
    public IReadOnlyList<FlowNotification>? Notifications { get; init; }

    /// <summary>When the form opens: ISO 8601, in the flow's time zone where it has no offset.</summary>
    public string? OpensAt { get; init; }

    /// <summary>When the form closes: ISO 8601, in the flow's time zone where it has no offset.</summary>
    public string? ClosesAt { get; init; }

    /// <summary>The most finalized submissions, counted over all variants. Erasing one frees its place.</summary>
    public int? MaxSubmissions { get; init; }

    /// <summary>Markdown to show while the form is not open.</summary>
    public string? ClosedMessage { get; init; }

    /// <summary>Whether a submission from the web needs a solved challenge.</summary>
    public bool? HumanCheck { get; init; }

    /// <summary>Whether conditions and formulas may read later answers, and questions may share a key.</summary>
    public bool? ReadAhead { get; init; }

    /// <summary>The SurveyJS definition that it was translated from.</summary>
    public JsonElement? SurveyJs { get; init; }

    /// <summary>How long submissions are kept.</summary>
    public FlowRetention? Retention { get; init; }

    /// <summary>The accent colour and the logo of its pages.</summary>
    public FlowTheme? Theme { get; init; }

    /// <summary>
    /// Reads flow content, with or without a <c>flowContent</c> wrapper, comments or trailing commas.
    /// </summary>
    /// <param name="json">The content.</param>
    /// <exception cref="DefinitionException">It is malformed. What only compiling finds is not looked for.</exception>
    public static FlowContent Parse(string json) => Parse(json, isStored: false);

    /// <summary>Writes the content as indented JSON.</summary>
    public string ToJson() => JsonOutput.ToText(writer => FlowWriter.Write(writer, this), indented: true);

    internal static FlowContent Parse(string json, bool isStored, FormValidationOptions? host = null)
    {
        ArgumentNullException.ThrowIfNull(json);
        var problems = new ProblemList();
        JsonElement? parsed = FlowReader.Translate(DefinitionJson.Parse(json, problems), host, problems);
        FlowContent? content = FlowReader.Read(parsed, problems, isStored);
        problems.ThrowIfErrors("The flow");
        return content!;
    }
}
