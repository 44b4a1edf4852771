using FormKit.Json;
using FormKit.Validation.Shapes;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary><c>email</c>, for a question that is not of that type.</summary>
internal sealed class EmailRule(Message message) : ItemRule(message)
{
    public static void Read(RuleReader rule)
    {
        rule.RequireText();
        rule.Limits.IsEmail = true;
        rule.Add(new EmailRule(rule.Message("invalid_email")));
    }

    protected override bool Accepts(JsonSlice value) => value.IsString && TextFormats.IsEmail(value.Text);
}
