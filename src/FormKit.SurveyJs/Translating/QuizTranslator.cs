using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>Gives a quiz its score, as variables that the server works out and stores.</summary>
internal sealed class QuizTranslator(Translation translation)
{
    private static readonly string[] Names = ["correctAnswers", "questionCount", "incorrectAnswers"];

    public void AddScore(IEnumerable<Element> pages, JsonObject variables)
    {
        List<(string? Shown, string? Right)> points = [];
        foreach (Element question in pages.SelectMany(page => page.Questions()))
        {
            if (question.Node.Any("correctAnswer") is not { } right || question.Page == translation.StartPage)
            {
                continue;
            }

            // Each row of a matrix is a point of its own.
            string? shown =
                Logic.And(translation.Conditions.Shown(question.Page), translation.Conditions.Shown(question));
            points.AddRange(question.Type == "matrix" && right.ValueKind == JsonValueKind.Object
                ? right.EnumerateObject().Select(row => (shown, Matches($"{question.Key}.{row.Name}", row.Value)))
                : [(shown, Matches(question.Key, right))]);
        }

        if (points.Count == 0 && !Names.Any(translation.Form.Reads.ContainsKey))
        {
            return;
        }

        string[] formulas =
        [
            Count(points.Select(point => Logic.And(point.Shown, point.Right))),
            Count(points.Select(point => point.Shown)),
            "{questionCount} - {correctAnswers}",
        ];
        foreach ((string name, string formula) in Names.Zip(formulas))
        {
            if (translation.Form.Keys.Add(name))
            {
                variables[name] = new JsonObject { ["formula"] = formula };
            }
        }
    }

    private static string Count(IEnumerable<string?> conditions) =>
        $"sum({string.Join(", ", conditions.Select(condition => condition is null ? "1" : $"iif({condition}, 1, 0)"))})";

    private static string? Matches(string path, JsonElement right) => (Logic.Literal(right), right.ValueKind) switch
    {
        ({ } literal, _) => $"{{#{path}}} = {literal}",
        (_, JsonValueKind.Object) =>
            Logic.And(right.EnumerateObject().Select(part => Matches($"{path}.{part.Name}", part.Value))),
        (_, JsonValueKind.Array) =>
            Logic.And(right.EnumerateArray().Select((item, at) => Matches($"{path}[{at}]", item))
            .Append($"{{{path}.length}} = {right.GetArrayLength()}")),
        _ => Logic.Never,
    };
}
