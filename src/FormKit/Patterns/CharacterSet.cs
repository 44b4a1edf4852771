namespace FormKit.Patterns;

/// <summary>An immutable set of code points, as sorted ranges that do not touch.</summary>
internal sealed class CharacterSet
{
    public const int LastUnit = char.MaxValue;
    public const int LastCodePoint = 0x10FFFF;

    public static readonly CharacterSet Digits = new([('0', '9')]);
    public static readonly CharacterSet Word = new([('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]);
    public static readonly CharacterSet LineEnds = new([('\n', '\n'), ('\r', '\r'), (0x2028, 0x2029)]);

    public static readonly CharacterSet Spaces = new(
    [
        ('\t', '\r'), (' ', ' '), (0xA0, 0xA0), (0x1680, 0x1680), (0x2000, 0x200A), (0x2028, 0x2029),
        (0x202F, 0x202F), (0x205F, 0x205F), (0x3000, 0x3000), (0xFEFF, 0xFEFF),
    ]);

    private readonly (int First, int Last)[] _ranges;

    public CharacterSet(IEnumerable<(int First, int Last)> ranges)
    {
        var merged = new List<(int First, int Last)>();
        foreach ((int first, int last) in ranges.Order())
        {
            if (merged.Count > 0 && first <= merged[^1].Last + 1)
            {
                merged[^1] = (merged[^1].First, Math.Max(last, merged[^1].Last));
            }
            else
            {
                merged.Add((first, last));
            }
        }

        _ranges = [.. merged];
    }

    public IReadOnlyList<(int First, int Last)> Ranges => _ranges;

    /// <summary>The one code point in the set, or null where it holds none or several.</summary>
    public int? Single => _ranges is [var only] && only.First == only.Last ? only.First : null;

    public static CharacterSet Of(int codePoint) => new([(codePoint, codePoint)]);

    public bool Contains(int codePoint)
    {
        int after = ~Array.BinarySearch(_ranges, (codePoint, int.MaxValue));
        return after > 0 && codePoint <= _ranges[after - 1].Last;
    }

    public CharacterSet Within(int first, int last) =>
        new(_ranges
            .Where(range => range.Last >= first && range.First <= last)
            .Select(range => (Math.Max(range.First, first), Math.Min(range.Last, last))));

    public CharacterSet Complement()
    {
        var gaps = new List<(int, int)>();
        int next = 0;
        foreach ((int first, int last) in _ranges.Append((LastCodePoint + 1, LastCodePoint)))
        {
            if (first > next)
            {
                gaps.Add((next, first - 1));
            }

            next = last + 1;
        }

        return new CharacterSet(gaps);
    }

    public CharacterSet WithOtherCases() =>
        new(_ranges.Concat(LetterCases.Groups
            .Where(group => group.Any(Contains))
            .SelectMany(group => group.Select(letter => (letter, letter)))));

    private static class LetterCases
    {
        // As in JavaScript: letters match when their capitals do, but no other letter ever matches an ASCII one.
        public static readonly int[][] Groups =
        [
            .. Enumerable.Range(0, LastUnit + 1)
                .Select(letter => (Letter: letter, Capital: (int)char.ToUpperInvariant((char)letter)))
                .Where(pair => pair.Letter != pair.Capital && (pair.Letter < 128) == (pair.Capital < 128))
                .GroupBy(pair => pair.Capital, pair => pair.Letter)
                .Select(group => group.Append(group.Key).ToArray()),
        ];
    }
}
