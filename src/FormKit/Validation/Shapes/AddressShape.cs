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

    private static readonly string[] Names = [.. Parts, Raw];
    private static readonly Utf8Index Index = new(Names);

    private readonly bool _needsPostalCode;
    private readonly Message _invalid;

    private AddressShape(bool needsPostalCode, Message invalid)
        : base(AnswerType.Address)
    {
        (_needsPostalCode, _invalid) = (needsPostalCode, invalid);
    }

    public override Message? Check(JsonSlice value, ValidationRun run)
    {
        (bool raw, int needed) = (false, _needsPostalCode ? 3 : 2);
        for (JsonChildren parts = value.Members; parts.MoveNext();)
        {
            if (Index.Find(parts.Name.Text) is not (>= 0 and var at) || parts.Current.Kind == JsonValueKind.Null)
            {
                continue;
            }

            if (!parts.Current.IsString)
            {
                return _invalid;
            }

            string? name = NoAnswer.Is(parts.Current) ? null : Names[at];
            raw |= name == Raw;
            needed -= name is "address_1" or "city" || (_needsPostalCode && name == PostalCode) ? 1 : 0;
        }

        return raw || needed == 0 ? null : _invalid;
    }
}
