using System.Text.Json.Nodes;
using FormKit.Flows;

namespace FormKit.AspNetCore.Uploads;

/// <summary>Gives each <c>data:</c> answer the type of its content, by which validation then judges it.</summary>
internal static class InlinePictures
{
    private const string Scheme = "data:";
    private const string Encoding = ";base64,";

    // Enough to tell an office document from any other archive.
    private const int LettersSniffed = 4096;

    public static void Retype(Flow flow, JsonObject answers)
    {
        foreach (JsonNode? file in FileAnswers.Values(flow, answers).ToList())
        {
            if (file.Text() is { } url
                && url.StartsWith(Scheme, StringComparison.Ordinal)
                && url.IndexOf(Encoding, StringComparison.Ordinal) is > 0 and int end)
            {
                char[] letters =
                    [.. url.Skip(end + Encoding.Length).Where(one => !char.IsWhiteSpace(one)).Take(LettersSniffed)];
                byte[] start = new byte[LettersSniffed];
                _ = Convert.TryFromBase64Chars(letters, start, out int count);
                string? name = FileAnswers.IsWrapper(file!.Parent) ? file.Parent!["name"].Text() : null;
                file.ReplaceWith(Scheme + ContentSniffer.TypeOf(start.AsSpan(0, count), name ?? "") + url[end..]);
            }
        }
    }
}
