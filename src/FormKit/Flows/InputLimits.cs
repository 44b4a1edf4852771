using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Shapes;

namespace FormKit.Flows;

/// <summary>
/// What a question's rules always demand. These are hints for a control; the server checks in any case.
/// </summary>
public sealed record InputLimits
{
    /// <summary>The fewest characters, selections or items.</summary>
    public int? MinLength { get; init; }

    /// <summary>The most characters, selections or items.</summary>
    public int? MaxLength { get; init; }

    /// <summary>The lower bound of a number or a date, in the form of an answer. It may itself be excluded.</summary>
    public string? Min { get; init; }

    /// <summary>The upper bound of a number or a date, in the form of an answer. It may itself be excluded.</summary>
    public string? Max { get; init; }

    /// <summary>What a number must be a multiple of.</summary>
    public string? Step { get; init; }

    /// <summary>The mask, such as <c>(999) 999-9999</c>.</summary>
    public string? Mask { get; init; }

    /// <summary>The allowed types of file, such as <c>image/*</c>.</summary>
    public IReadOnlyList<string>? ContentTypes { get; init; }

    /// <summary>The largest file, in bytes.</summary>
    public long? MaxFileSize { get; init; }

    internal static InputLimits Of(Field field, DateTimeOffset now, TimeZoneInfo zone)
    {
        AnswerLimits limits = field.Limits;
        string? Bound(Comparison side) =>
            limits.Numbers.Where(bound => (bound.Comparison & Comparison.Other) == side)
                .Select(bound => bound.Bound.ToString())
                .Concat(limits.Dates.Where(bound => (bound.Comparison & Comparison.Other) == side)
                    .Select(bound => LocalDates.Write(bound.Bound.Resolve(now), field.Shape.Type, zone)))
                .FirstOrDefault();

        return new InputLimits
        {
            MinLength = limits.MinLength,
            MaxLength = limits.MaxLength,
            Min = Bound(Comparison.Greater),
            Max = Bound(Comparison.Less),
            Step = limits.Step.IsMissing ? null : limits.Step.ToString(),
            Mask = limits.Mask,
            ContentTypes = limits.ContentTypes ?? (field.Shape is FileShape { OnlyImages: true } ? ["image/*"] : null),
            MaxFileSize = limits.MaxFileSize,
        };
    }
}
