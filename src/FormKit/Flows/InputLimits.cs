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
}
