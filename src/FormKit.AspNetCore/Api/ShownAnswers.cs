using System.Text.Json.Nodes;
using FormKit.AspNetCore.Uploads;
using FormKit.Flows;
using FormKit.Flows.Showing;
using FormKit.Validation;

namespace FormKit.AspNetCore.Api;

/// <summary>Answers as a reply may carry them. No reply holds a password.</summary>
internal static class ShownAnswers
{
    /// <summary>Leaves out what the server fetched or looked up, too.</summary>
    public static JsonObject ForResponder(Flow flow, AnswerSet answers)
    {
        JsonObject shown = WithoutPasswords(flow, answers);
        var calculated = flow.Content.Variables?.Calculated;
        foreach (FlowField field in flow.Fields.Where(one =>
            one is { IsInput: false, Type: null } && calculated?.ContainsKey(one.Key) != true))
        {
            shown.Remove(field.Key);
        }

        return shown;
    }

    /// <summary>Adds a fresh link to each upload.</summary>
    public static async Task<JsonObject> ForAdminAsync(HttpContext context, Flow flow, AnswerSet answers)
    {
        JsonObject shown = WithoutPasswords(flow, answers);
        string root = $"{context.Request.Scheme}://{context.Request.Host}{WebPaths.RootOf(context)}";
        await context.Get<FileLinks>().AddAsync(flow, shown, root, context.RequestAborted);
        return shown;
    }

    private static JsonObject WithoutPasswords(Flow flow, AnswerSet answers)
    {
        JsonObject shown = WebJson.Parse(answers.Utf8Json.Span)!.AsObject();
        PasswordAnswers.Remove(flow.Fields, shown);
        return shown;
    }
}
