using System.Text.RegularExpressions;
using FormKit.Email.Sending;

namespace FormKit.Email.Templates;

/// <summary>
/// Reads the addresses of a template's front matter. A value that is put into them must first have its commas, quotes
/// and backslashes hidden, so that only the template's author decides where an entry ends.
/// </summary>
internal static partial class AddressList
{
    public static readonly IReadOnlyList<string> Keys = ["from", "to", "cc", "bcc", "reply_to"];

    // Stands for a value that is known only when the template is rendered.
    private const string Unknown = "\0";

    /// <summary>
    /// Cuts a list at each comma that is not in a quoted name, and leaves out the entries with no address.
    /// </summary>
    public static IEnumerable<string> Split(string key, string list) =>
        (key == "from" && IsOneNamedAddress(list) ? [list] : Entry().Matches(list).Select(entry => entry.Value))
            .Select(entry => entry.Trim())
            .Where(entry => entry.Length > 0 && !entry.EndsWith("<>", StringComparison.Ordinal));

    /// <summary>Says what is wrong with the entries that are written out, which would fail every message.</summary>
    /// <param name="key">One of <see cref="Keys"/>.</param>
    /// <param name="liquid">The list as the template has it.</param>
    public static string? FindFault(string key, string liquid)
    {
        // A tag can leave any part of the text out.
        if (liquid.Contains("{%", StringComparison.Ordinal))
        {
            return null;
        }

        string? wrong = Split(key, Output().Replace(liquid, Unknown)).FirstOrDefault(entry =>
            !entry.Contains(Unknown, StringComparison.Ordinal) && Mailboxes.Parse(entry) is null);
        return wrong is null
            ? null
            : $"'{wrong}' is not an email address. Write name@example.com or \"Name, Inc.\" <name@example.com>, "
                + "with commas between addresses.";
    }

    // There is one sender, so a comma in its name needs no quotes.
    private static bool IsOneNamedAddress(string list) =>
        list.LastIndexOf('<') is > 0 and var open
        && list.TrimEnd().EndsWith('>')
        && !list.AsSpan(0, open).ContainsAny('@', '<');

    [GeneratedRegex("""(?:\s*"(?:[^"\\]|\\.)*")?[^,]*""", RegexOptions.NonBacktracking)]
    private static partial Regex Entry();

    [GeneratedRegex(@"\{\{.*?\}\}", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex Output();
}
