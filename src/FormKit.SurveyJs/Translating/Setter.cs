using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>A value that the browser gives to an answer while a condition holds.</summary>
internal sealed record Setter(string? When, string Value, string Place)
{
    private const int LongestChain = 8;

    /// <summary>Whether it sets a variable, which the browser does not post.</summary>
    public bool IsVariable { get; init; }

    /// <summary>One formula for several setters, in which the last that applies wins.</summary>
    public static string Combine(List<Setter> setters, string otherwise = "null")
    {
        if (setters.Count <= LongestChain)
        {
            return setters.Aggregate(
                otherwise,
                (earlier, next) => next.When is null ? next.Value : $"iif({next.When}, {next.Value}, {earlier})");
        }

        // Halving keeps the formula within the limit on nesting.
        (List<Setter> first, List<Setter> last) = (setters[..(setters.Count / 2)], setters[(setters.Count / 2)..]);
        return $"iif({Logic.Or(last.Select(one => one.When)) ?? "true"}, {Combine(last)}, {Combine(first, otherwise)})";
    }
}
