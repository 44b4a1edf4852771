namespace FormKit.SurveyJs.Translating;

/// <summary>A value that the browser gives to an answer while a condition holds.</summary>
internal sealed record Setter(string? When, string Value, string Place)
{
    /// <summary>Whether it sets a variable, which the browser does not post.</summary>
    public bool IsVariable { get; init; }

    /// <summary>One formula for several setters, in which the last that applies wins.</summary>
    public static string Combine(IEnumerable<Setter> setters, string otherwise = "null") => setters.Aggregate(
        otherwise, (earlier, next) => next.When is null ? next.Value : $"iif({next.When}, {next.Value}, {earlier})");
}
