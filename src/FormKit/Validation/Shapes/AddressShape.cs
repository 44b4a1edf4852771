using System.Text.Json;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Shapes;

/// <summary>A postal address, as one text or in parts.</summary>
internal sealed class AddressShape : AnswerShape
{
    /// <summary>The address as one text, where it was not given in parts.</summary>
    public const string Raw = "raw";

    public const string PostalCode = "postal_code";

    /// <summary>The parts, in the order in which they are written on an envelope.</summary>
    public static readonly string[] Parts = ["address_1", "address_2", "city", "state", PostalCode, "country"];

    public static readonly AddressShape WithPostalCode = new(true, new Message("invalid_address"));
    public static readonly AddressShape WithOptionalPostalCode =
        new(false, new Message("invalid_address") { Key = "invalid_address.no_postal_code" });

    private readonly bool _needsPostalCode;
    private readonly Message _invalid;

    private AddressShape(bool needsPostalCode, Message invalid)
        : base(AnswerType.Address)
    {
        (_needsPostalCode, _invalid) = (needsPostalCode, invalid);
    }

    public override Message? Check(JsonSlice value, ValidationRun run)
    {
        bool Has(ReadOnlySpan<byte> part) => NoAnswer.IsPresent(value.Member(part), JsonValueKind.String);

        bool isComplete = Has("raw"u8)
            || (Has("address_1"u8) && Has("city"u8) && (!_needsPostalCode || Has("postal_code"u8)));
        bool isAllText = value.Members.Named().All(part =>
            part.Value.Kind is JsonValueKind.String or JsonValueKind.Null
            || !(part.Name == Raw || Parts.Contains(part.Name)));
        return isComplete && isAllText ? null : _invalid;
    }
}
