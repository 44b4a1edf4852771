using System.Globalization;
using FormKit.Validation;

namespace FormKit.Testing;

/// <summary>What a rule sees when a test calls it directly, apart from the answers.</summary>
public sealed record RuleCall
{
    /// <summary>The flow's name. The default is none.</summary>
    public string? Flow { get; init; }

    /// <summary>The answers as they were last finalized, which makes the call an edit. The default is none.</summary>
    public AnswerJson? Original { get; init; }

    /// <summary>What <see cref="RuleContext.Services"/> gives. The default has no services.</summary>
    public IServiceProvider? Services { get; init; }

    /// <summary>The time of the validation. The default is the system's.</summary>
    public DateTimeOffset? Now { get; init; }

    /// <summary>The flow's time zone. The default is UTC.</summary>
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>The responder's culture. The default is the invariant one.</summary>
    public CultureInfo? Culture { get; init; }
}
