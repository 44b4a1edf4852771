namespace FormKit.Validation;

/// <summary>
/// The host's own wording and translations of messages and page words. Fill it before flows are compiled; it is not
/// thread-safe.
/// </summary>
public sealed class MessageCatalog
{
    private readonly Dictionary<(string Culture, string Key), string> _messages = [];

    internal IReadOnlyDictionary<(string Culture, string Key), string> All => _messages;

    /// <summary>Sets one message.</summary>
    /// <param name="code">
    /// An issue's code such as <c>too_short</c>, the exact text of a rule's own message, or a page word's key such as
    /// <c>page.next</c>.
    /// </param>
    /// <param name="message">
    /// The text. A message may hold <c>%{count}</c> and <c>%{attribute}</c>, and a page word its own placeholders.
    /// </param>
    /// <param name="culture">A culture's name such as <c>de</c>, which also serves <c>de-AT</c>; empty for all.</param>
    public MessageCatalog Set(string code, string message, string culture = "")
    {
        ArgumentException.ThrowIfNullOrEmpty(code);
        ArgumentNullException.ThrowIfNull(message);
        ArgumentNullException.ThrowIfNull(culture);
        _messages[(culture, code)] = message;
        return this;
    }
}
