namespace FormKit.Patterns;

/// <summary>
/// Matches ASCII text by one table look-up a byte. Most patterns in forms are small and most answers to them are ASCII,
/// and this is both several times quicker than a regular expression and far quicker to build.
/// </summary>
internal sealed class AsciiMatcher
{
    private const int Letters = 128;
    private const int MostStates = 255;

    // Once in this state the text has matched, whatever follows.
    private const byte Matched = 0;

    private readonly byte[] _next;
    private readonly bool[] _matchesAtEnd;
    private readonly bool _matchesEmpty;

    private AsciiMatcher(byte[] next, bool[] matchesAtEnd, bool matchesEmpty)
    {
        (_next, _matchesAtEnd, _matchesEmpty) = (next, matchesAtEnd, matchesEmpty);
    }

    /// <summary>
    /// Null where the pattern is too large for a table, or looks at more than the text's start and end.
    /// </summary>
    public static AsciiMatcher? Build(PatternNode pattern)
    {
        if (PatternGraph.Build(pattern) is not { } graph)
        {
            return null;
        }

        // A state is the set of places in the graph that the text so far can have led to. State 1 is the start.
        List<int[]> states = [[PatternGraph.Goal], graph.Reach([graph.Entry], atStart: true, atEnd: false)];
        var known = new Dictionary<string, byte>();
        List<byte> next = [.. new byte[Letters]];
        IGrouping<string, int>[] alike = [.. Enumerable.Range(0, Letters).GroupBy(graph.SignatureOf)];
        for (int state = 1; state < states.Count; state++)
        {
            var row = new byte[Letters];
            foreach (IGrouping<string, int> letters in alike.Where(_ => !states[state].Contains(PatternGraph.Goal)))
            {
                int[] reached = graph.Reach(
                    [graph.Entry, .. graph.Step(states[state], letters.First())], atStart: false, atEnd: false);
                string key = string.Join(',', reached);
                if (known.TryAdd(key, (byte)states.Count))
                {
                    states.Add(reached);
                }

                letters.ToList().ForEach(letter => row[letter] = known[key]);
                if (states.Count > MostStates)
                {
                    return null;
                }
            }

            next.AddRange(row);
        }

        bool Matches(int[] places, bool atStart) =>
            graph.Reach(places, atStart, atEnd: true).Contains(PatternGraph.Goal);
        return new AsciiMatcher(
            [.. next], [.. states.Select(places => Matches(places, false))], Matches([graph.Entry], true));
    }

    /// <summary>Null where the text is not ASCII.</summary>
    public bool? IsMatch(ReadOnlySpan<byte> text)
    {
        byte[] next = _next;
        int state = 1;
        foreach (byte letter in text)
        {
            if (letter >= Letters)
            {
                return state == Matched ? true : null;
            }

            state = next[(state * Letters) + letter];
        }

        return text.IsEmpty ? _matchesEmpty : _matchesAtEnd[state];
    }
}
