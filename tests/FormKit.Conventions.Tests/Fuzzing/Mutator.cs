using System.Text;

namespace FormKit.Conventions.Tests.Fuzzing;

/// <summary>Damages texts by cutting, repeating and splicing them, and with what parsers tend to trip on.</summary>
internal sealed class Mutator(int seed, string[] samples)
{
    private static readonly string[] Pieces =
    [
        .. "(){}[]<>\"'`\\/|&!?*+-.,:;=%$#@^_~ \t\r\n\0".Select(sign => sign.ToString()),
        "{{",
        "}}",
        "{%",
        "%}",
        "${",
        "=>",
        "/*",
        "//",
        "\\u",
        "\\ud800",
        "\\p{",
        "(?<",
        "(?=",
        "\\1",
        "{1,",
        "--",
        "...",
        "0",
        "-1",
        "2147483648",
        "99999999999999999999999999999999",
        "1e999",
        "1e-999",
        "0000",
        "9999",
        "null",
        "true",
        "[]",
        "{}",
        "\"\"",
        "é",
        "İ",
        "٣",
        "😀",
        "\u202E",
        "\uFEFF",
        "\u2028",
    ];

    private readonly Random _random = new(seed);

    public string Next()
    {
        var text = new StringBuilder(Pick(samples));
        for (int edits = _random.Next(1, 4); edits > 0; edits--)
        {
            int at = _random.Next(text.Length + 1);
            int length = _random.Next(Math.Min(text.Length - at, 12) + 1);
            string other = Pick(samples);
            int from = _random.Next(other.Length);
            _ = _random.Next(12) switch
            {
                < 3 => text.Remove(at, length),
                < 6 => text.Insert(at, Pick(Pieces)),
                < 8 => text.Remove(at, length).Insert(at, Pick(Pieces)),
                < 10 => text.Insert(at, other.AsSpan(from, _random.Next(Math.Min(other.Length - from, 40)))),
                10 => text.Insert(at, text.ToString(at, length), _random.Next(8) == 0 ? 5000 : 2),
                _ => text.Remove(at, text.Length - at),
            };
        }

        // Half of a surrogate pair cannot come from a file or a request.
        return Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text.ToString()));
    }

    private string Pick(string[] choices) => choices[_random.Next(choices.Length)];
}
