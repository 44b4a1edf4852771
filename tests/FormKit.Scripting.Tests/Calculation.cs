using FormKit.Flows;
using FormKit.Validation;

namespace FormKit.Scripting.Tests;

/// <summary>
/// Runs a script as the calculated variable <c>result</c> of a flow with the external variable <c>x</c>.
/// </summary>
internal static class Calculation
{
    public static string FlowOf(string source) =>
        Forms.OneStep("", $"'variables':{{'external':{{'x':{{}}}},'calculated':{{'result':{Forms.Quote(source)}}}}}");

    public static FormValidationOptions Options(Action<ScriptOptions>? configure = null) =>
        new FormValidationOptions { RuleTimeout = Eventually.Patience }
            .AddScripting(limits => limits.Timeout = Eventually.Patience)
            .AddScripting(configure);

    /// <summary>The result's JSON, or the issue's code.</summary>
    public static async Task<string> RunAsync(string source, string x = "2", FormValidationOptions? options = null)
    {
        Verdict verdict = await Flow.Parse(FlowOf(source), options ?? Options()).TryAsync($"{{'x':{x}}}");
        return verdict.IsValid ? verdict.Answers["result"].ToString() : verdict.Issues.Single().Code;
    }
}
