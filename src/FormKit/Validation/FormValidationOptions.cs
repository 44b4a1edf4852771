using FormKit.Validation.Lookups;

namespace FormKit.Validation;

/// <summary>How answers are validated. A flow takes a copy of these settings when it is compiled.</summary>
public sealed class FormValidationOptions
{
    private const int DeepestAllowed = 256;

    /// <summary>The rules and validators that flows can name.</summary>
    public RuleCatalog Rules { get; } = new();

    /// <summary>The host's wording and translations of messages.</summary>
    public MessageCatalog Messages { get; } = new();

    /// <summary>The size above which answers are refused unread. The default is 1 MB (1,048,576 bytes).</summary>
    public int MaxAnswerBytes { get; set; } = 1024 * 1024;

    /// <summary>How deep answers may nest, from 1 to 256. The default is 64.</summary>
    public int MaxDepth { get; set; } = 64;

    /// <summary>Whether a key that the flow does not take is an error. By default it is dropped.</summary>
    public bool RefuseUnknownKeys { get; set; }

    /// <summary>The time limit of an async rule or variable that sets none. The default is 5 seconds.</summary>
    public TimeSpan RuleTimeout { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>The time zone of a flow that names none, such as <c>Europe/Berlin</c>. The default is UTC.</summary>
    public string TimeZone { get; set; } = "UTC";

    /// <summary>The clock. The default is the one in <see cref="Services"/>, or else the system's.</summary>
    public TimeProvider? Clock { get; set; }

    /// <summary>Where rules get their services and failures are logged. A host's container sets itself here.</summary>
    public IServiceProvider? Services { get; set; }

    internal ScriptEngine? Scripts { get; set; }

    internal DefinitionTranslator? SurveyJs { get; set; }

    internal TimeZoneInfo Zone => TimeZoneInfo.FindSystemTimeZoneById(TimeZone);

    internal static bool IsTimeLimit(TimeSpan limit) => limit > TimeSpan.Zero && limit <= TimeSpan.FromHours(1);

    internal string? FindMistake() => this switch
    {
        { MaxAnswerBytes: < 2 } => "Set FormValidationOptions.MaxAnswerBytes to at least 2.",
        { MaxDepth: < 1 or > DeepestAllowed } => $"Set FormValidationOptions.MaxDepth between 1 and {DeepestAllowed}.",
        _ when !TimeZoneInfo.TryFindSystemTimeZoneById(TimeZone ?? "", out _) =>
            "Set FormValidationOptions.TimeZone to the id of a time zone, such as Europe/Berlin.",
        _ when !IsTimeLimit(RuleTimeout) => "Set FormValidationOptions.RuleTimeout above zero and to at most an hour.",
        _ => null,
    };
}
