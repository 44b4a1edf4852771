using System.Text.Json;
using FormKit.Flows;
using FormKit.Validation;

namespace FormKit.TestSupport;

/// <summary>
/// Short ways to write flows and read verdicts. In the JSON that they take, an apostrophe stands for a quote.
/// </summary>
public static class Forms
{
    /// <summary>The start of a PNG file, which is enough to tell its type.</summary>
    public static byte[] Png => Convert.FromHexString("89504E470D0A1A0A0000000D49484452");

    public static string Quoted(string json) => json.Replace('\'', '"');

    /// <summary>A question whose label is its key.</summary>
    public static string Ask(string type, string key, string more = "") =>
        $"{{'type':'{type}','label':'{key}','schemaKey':'{key}',{more}}}";

    public static string Step(string questions, string more = "") => $"{{'questions':[{questions}],{more}}}";

    public static string Steps(string steps, string more = "") =>
        Quoted($"{{'groups':[{{'label':'Main','steps':[{steps}]}}],{more}}}");

    public static string OneStep(string questions, string more = "") => Steps(Step(questions), more);

    public static async Task<Verdict> TryAsync(this Flow flow, string answers) =>
        await flow.ValidateAsync(Quoted(answers));

    /// <summary>Each issue as <c>field:code</c>, with a question mark after a warning.</summary>
    public static string Codes(this IEnumerable<Issue> issues) =>
        string.Join(
            ' ',
            issues.Select(
                issue => $"{issue.Field}:{issue.Code}{(issue.Severity == IssueSeverity.Warning ? "?" : "")}"));

    public static async Task<string> CodesAsync(this Flow flow, string answers) =>
        (await flow.TryAsync(answers)).Issues.Codes();

    public static string Text(this AnswerSet answers) => answers.ToString().Replace('"', '\'');

    public static ValidatorDefinition Validator(string name, params IReadOnlyList<ValidatorRule> rules) =>
        new() { Name = name, Rules = rules };

    public static string Quote(string text) => JsonSerializer.Serialize(text);
}
