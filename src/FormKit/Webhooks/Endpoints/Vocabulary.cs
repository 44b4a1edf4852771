using FormKit.Json;
using FormKit.Text;
using FormKit.Webhooks.Formats;

namespace FormKit.Webhooks.Endpoints;

/// <summary>The words that stand for enum values in files. Each list is in its enum's order.</summary>
internal static class Vocabulary
{
    public static IReadOnlyList<string> Formats { get; } = [.. FormatProfile.All.Select(profile => profile.Name)];

    public static IReadOnlyList<string> Frequencies { get; } =
        ["on_finalize", "on_savepoint", "every_step", "on_abandon"];

    public static IReadOnlyList<string> Shapes { get; } = ["nested", "flat", "array"];

    /// <summary>Gives the index of the property's word, or 0, the default, where it is absent or wrong.</summary>
    public static int Choice(
        this ObjectReader reader,
        string name,
        IReadOnlyList<string> words,
        bool required = false) =>
        reader.String(name, required) is { } word ? reader.IndexOf(name, word, words) : 0;

    public static int IndexOf(this ObjectReader reader, string name, string word, IReadOnlyList<string> words)
    {
        // Letter case and separators are ignored, so that the names of C#'s enums serve in configuration.
        foreach ((int index, string known) in words.Index())
        {
            if (known.Where(char.IsLetter).SequenceEqual(word.ToLowerInvariant().Where(char.IsLetterOrDigit)))
            {
                return index;
            }
        }

        reader.Error(
            name,
            $"'{word}' is not known here.{Spelling.Hint(word, words)} Use one of: {string.Join(", ", words)}.");
        return 0;
    }
}
