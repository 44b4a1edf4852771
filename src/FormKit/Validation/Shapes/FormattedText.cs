using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Shapes;

/// <summary>Text that must be an email address, a phone number or a web address.</summary>
internal sealed class FormattedText : AnswerShape
{
    public static readonly FormattedText Email = new(TextFormats.IsEmail, "invalid_email");
    public static readonly FormattedText Phone = new(TextFormats.IsPhone, "invalid_phone");
    public static readonly FormattedText Url = new(TextFormats.IsWebUrl, "invalid_url");

    private readonly Func<ReadOnlySpan<byte>, bool> _accepts;
    private readonly Message _invalid;

    private FormattedText(Func<ReadOnlySpan<byte>, bool> accepts, string code)
        : base(AnswerType.String)
    {
        _accepts = accepts;
        _invalid = new Message(code);
    }

    public override Message? Check(JsonSlice value, ValidationRun run) => value.IsString switch
    {
        false => NotAString,
        true => _accepts(value.Text) ? null : _invalid,
    };
}
