using FormKit.Validation.Dates;

namespace FormKit.Validation.Wording;

/// <summary>An issue before it has a field and a language.</summary>
/// <param name="Code">The stable code, which also picks the default text.</param>
internal sealed record Message(string Code)
{
    public IssueSeverity Severity { get; init; }

    /// <summary>The author's own text, in place of the code's.</summary>
    public string? Text { get; init; }

    /// <summary>The key of a built-in text that says more than the code's, such as <c>invalid_date.year</c>.</summary>
    public string? Key { get; init; }

    /// <summary>What <c>%{count}</c> stands for.</summary>
    public string? Count { get; init; }

    /// <summary>The count as a date, since a phrase such as "1 day from now" is English.</summary>
    public DatePhrase? Moment { get; init; }

    /// <summary>The count as a file's size.</summary>
    public long? Bytes { get; init; }

    /// <summary>Another question, whose label is <c>%{count}</c> where that is not set.</summary>
    public Label? Other { get; init; }

    /// <summary>What <c>%{attribute}</c> stands for, where that is not the field's own label.</summary>
    public Label? Attribute { get; init; }
}
