using FormKit.Validation;
using FormKit.Validation.Wording;

namespace FormKit.Sites;

/// <summary>Words a form's errors in the visitor's language, from the site's translations.</summary>
internal sealed class FormMessages(Visit visit, FormState state)
{
    // A message with Liquid passes through the flow as this mark and its place, and is rendered afterwards.
    private const string LiquidMark = "\uFDD0";

    // FormKit's codes that platformOS's translations know by another key.
    private static readonly Dictionary<string, string> Keys = new()
    {
        ["required"] = "blank",
        ["format"] = "invalid",
        ["too_few"] = "too_short",
        ["too_many"] = "too_long",
        ["wrong_count"] = "wrong_length",
    };

    /// <summary>A rule's own message, if it has one.</summary>
    public static string? Own(Hash? options, string place) =>
        options.Text("message") is { } text
        && (text.Contains("{{", StringComparison.Ordinal) || text.Contains("{%", StringComparison.Ordinal))
            ? $"{LiquidMark}{place}.message"
            : options.Text("message");

    public ValueTask<string> OfAsync(Issue issue, FormField? field) => issue.Sentence is { } builtIn
        ? new(BuiltIn(issue.Code, field, builtIn.Message.Count ?? builtIn.Other, issue.Message, builtIn.Attribute))
        : OwnAsync(issue.Message);

    /// <summary>The message of a rule that the flow does not run.</summary>
    public ValueTask<string> OfAsync(Hash? options, string place, string code, FormField? field, string? count = null) =>
        Own(options, place) is { } own ? OwnAsync(own) : new(BuiltIn(code, field, count));

    public string BuiltIn(
        string code, FormField? field, string? count = null, string? usual = null, string? attribute = null)
    {
        string key = Keys.GetValueOrDefault(code, code);
        string[] places = [$"errors.attributes.{field?.Name}.{key}", $"errors.messages.{key}", $"errors.{key}"];
        object? found = places.Append(usual ?? DefaultMessages.ByCode[code])
            .Select(one => visit.Site.Translations.Find(visit.Language, one))
            .FirstOrDefault(one => one is string || (one as Hash).Text("other") is not null);
        string? text = found as string ?? (found as Hash).Text(count == "1" ? "one" : "other", "other");
        return text is null && usual is not null
            ? usual
            : Locale.Fill(text ?? DefaultMessages.ByCode[code], name => name switch
            {
                "count" => count,
                "attribute" => attribute ?? field?.Name.Replace('_', ' '),
                "value" => field is { IsSecret: false } ? state.Text(field.Name) : "",
                "record" or "model" => state.Part.Table?.Name,
                _ => null,
            });
    }

    private async ValueTask<string> OwnAsync(string message) => message.StartsWith(LiquidMark, StringComparison.Ordinal)
        ? await state.Form.File.RenderAsync(visit, message[LiquidMark.Length..], state.Variables())
            .ConfigureAwait(false) ?? ""
        : visit.Site.Translations.Find(visit.Language, message) as string ?? message;
}
