using FormKit.Formulas.Values;
using FormKit.Json;

namespace FormKit.Formulas;

/// <summary>What formulas need from their surroundings: the time, and the host's own functions.</summary>
internal sealed class FormulaHost(TimeProvider clock, TimeZoneInfo zone)
{
    /// <summary>For a condition that is tested outside any flow.</summary>
    public static readonly FormulaHost Standalone = new(TimeProvider.System, TimeZoneInfo.Utc);

    public TimeProvider Clock => clock;

    public ZonedCalendar Calendar { get; } = new(zone);

    /// <summary>The host's functions by name. None of them throws.</summary>
    public IReadOnlyDictionary<string, Func<JsonSlice[], JsonSlice>> Functions { get; init; } =
        new Dictionary<string, Func<JsonSlice[], JsonSlice>>();
}
