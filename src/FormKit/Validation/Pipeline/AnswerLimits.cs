using FormKit.Json;
using FormKit.Patterns;
using FormKit.Validation.Dates;

namespace FormKit.Validation.Pipeline;

/// <summary>
/// What a field's rules demand whatever the other answers are. Filled while compiling, then only read.
/// </summary>
internal sealed class AnswerLimits
{
    public int? MinLength { get; set; }

    public int? MaxLength { get; set; }

    public List<(Comparison Comparison, JsonSlice Bound)> Numbers { get; } = [];

    public JsonSlice Step { get; set; }

    public List<(Comparison Comparison, DatePhrase Bound)> Dates { get; } = [];

    public List<TextPattern> Patterns { get; } = [];

    public string? Mask { get; set; }

    public bool IsEmail { get; set; }

    public JsonSlice[]? Allowed { get; set; }

    public IReadOnlyList<string>? ContentTypes { get; set; }

    public long? MinFileSize { get; set; }

    public long? MaxFileSize { get; set; }

    /// <summary>The slot that this answer must equal, where it is a confirmation.</summary>
    public int? Confirms { get; set; }
}
