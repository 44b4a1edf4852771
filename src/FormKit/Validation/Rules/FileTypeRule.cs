using FormKit.Json;
using FormKit.Validation.Shapes;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary><c>file_content_type</c>. A file whose type is unknown is not among the allowed ones.</summary>
internal sealed class FileTypeRule(IReadOnlyList<string>? allowed, IReadOnlyList<string> excluded, Message message)
    : ItemRule(message)
{
    public static void Read(RuleReader rule)
    {
        IReadOnlyList<string>? Types(string name, bool required) =>
            rule.Options.Any(name) is { ValueKind: System.Text.Json.JsonValueKind.String } one
                ? [one.GetString()!]
                : rule.Options.Strings(name, required);

        rule.RequireFit(rule.Field.Shape is FileShape, "files");
        IReadOnlyList<string>? excluded = Types("exclude", required: false);
        IReadOnlyList<string>? allowed = Types("allow", required: excluded is null);
        if ((allowed ?? []).Concat(excluded ?? [])
            .FirstOrDefault(type => !type.Contains('/') && !type.StartsWith('.')) is { } wrong)
        {
            rule.Error($"'{wrong}' is no content type. Write one such as application/pdf or image/*, or an ending such as .pdf.");
        }

        rule.Limits.ContentTypes = allowed;
        rule.Add(new FileTypeRule(allowed, excluded ?? [], rule.Message("file_content_type")));
    }

    protected override bool Accepts(JsonSlice value)
    {
        FileAnswer? file = FileAnswer.ReadAll(value).FirstOrDefault();
        bool Names(string pattern) => pattern.StartsWith('.')
            ? file?.Name?.EndsWith(pattern, StringComparison.OrdinalIgnoreCase) == true
            : ContentTypes.Matches(pattern, file?.ContentType ?? "");

        return (allowed is null || allowed.Any(Names)) && !excluded.Any(Names);
    }
}
