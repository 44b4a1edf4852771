using FormKit.Flows;
using FormKit.Validation;

namespace FormKit.SurveyJs.Tests;

/// <summary>
/// Short ways to write definitions. An apostrophe stands for a quote, and a backtick for an apostrophe.
/// </summary>
internal static class Surveys
{
    public static string Written(string text) => Forms.Quoted(text).Replace('`', '\'');

    public static string Page(string elements, string more = "") => Written($"{{'elements':[{elements}],{more}}}");

    public static Flow Load(string definition, Action<SurveyJsOptions>? configure = null) =>
        Flow.Parse(definition, new FormValidationOptions().AddSurveyJs(configure));

    public static string[] Problems(string definition) =>
        [.. Flow.Check(definition, new FormValidationOptions().AddSurveyJs()).Select(problem => problem.ToString())];

    /// <summary>The issues or, where there are none, the kept answers.</summary>
    public static async Task<string> OutcomeAsync(this Flow flow, string answers) =>
        await flow.TryAsync(answers) is var verdict && verdict.IsValid
            ? verdict.Answers.Text()
            : verdict.Issues.Codes();
}
