using System.Text.Json.Nodes;

namespace FormKit.Flows;

/// <summary>Writes a flow's texts in one more language. Not thread-safe.</summary>
public sealed class TranslationBuilder
{
    private readonly JsonObject _json;

    internal TranslationBuilder(JsonObject json)
    {
        _json = json;
    }

    /// <summary>Translates a title, a label, a choice, a help text or a placeholder, wherever it stands.</summary>
    /// <param name="source">The text as the flow has it.</param>
    /// <param name="translation">The translation.</param>
    public TranslationBuilder Label(string source, string translation)
    {
        _json.Child("labels").Set(source, translation);
        return this;
    }

    /// <summary>Translates a rule's own message, or rewords a built-in message or page word.</summary>
    /// <param name="key">The text of a rule's own message, an issue's code, or a key such as <c>page.submit</c>.</param>
    /// <param name="translation">The translation.</param>
    public TranslationBuilder Message(string key, string translation)
    {
        _json.Child("messages").Set(key, translation);
        return this;
    }
}
