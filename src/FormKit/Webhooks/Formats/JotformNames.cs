using System.Text.RegularExpressions;

namespace FormKit.Webhooks.Formats;

/// <summary>Jotform's names for things, as both sending and receiving need them.</summary>
internal static partial class JotformNames
{
    /// <summary>The parts of an address, by FormKit's name and Jotform's.</summary>
    public static IReadOnlyList<(string Ours, string Theirs)> AddressParts { get; } =
    [
        ("address_1", "addr_line1"),
        ("address_2", "addr_line2"),
        ("city", "city"),
        ("state", "state"),
        ("postal_code", "postal"),
        ("country", "country"),
    ];

    /// <summary>Matches the key of an answer, such as <c>q3_yourName</c>.</summary>
    [GeneratedRegex(@"\Aq(?<number>[0-9]+)_(?<name>.+)\z", RegexOptions.Singleline)]
    public static partial Regex AnswerKey { get; }
}
