using System.Text.Json.Nodes;
using FormKit.Conditions;

namespace FormKit.AspNetCore.Dashboard;

/// <summary>Puts a condition into words.</summary>
internal static class ConditionText
{
    public static string Of(Condition condition) => Of(JsonNode.Parse(condition.ToString()));

    private static string Of(JsonNode? node) =>
        string.Join(
            " and ",
            (node as JsonObject ?? []).Select(term =>
                (term.Key, term.Value) switch
                {
                    ("$and", JsonArray all) => string.Join(" and ", all.Select(Of)),
                    ("$or", JsonArray any) => $"({string.Join(" or ", any.Select(Of))})",
                    ("$nor", JsonArray none) => $"not ({string.Join(" or ", none.Select(Of))})",
                    (Clause.Formula.Name, var formula) => $"({formula})",
                    (_, JsonObject tests) when tests.Any(test => test.Key.StartsWith('$')) => string.Join(
                        " and ", tests.Select(test => $"{term.Key} {Test(test.Key, test.Value)}")),
                    _ => $"{term.Key} {Test("$eq", term.Value)}",
                }));

    private static string Test(string name, JsonNode? operand) =>
        (name, operand?.ToJsonString(WebJson.Options) ?? "null") switch
        {
            ("$exists", "true") => "is answered",
            ("$exists", _) => "is not answered",
            ("$eq", var value) => $"is {value}",
            ("$ne", var value) => $"is not {value}",
            ("$gt", var value) => $"> {value}",
            ("$gte", var value) => $"≥ {value}",
            ("$lt", var value) => $"< {value}",
            ("$lte", var value) => $"≤ {value}",
            ("$in", var value) => $"is one of {value}",
            ("$nin", var value) => $"is none of {value}",
            ("$regex", var value) => $"matches {value}",
            (_, var value) => $"{name} {value}",
        };
}
