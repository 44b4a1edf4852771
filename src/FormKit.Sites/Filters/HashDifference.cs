namespace FormKit.Sites;

/// <summary>Lists what was removed (-), changed (~) and added (+) between two values, for <c>hash_diff</c>.</summary>
internal sealed class HashDifference(FilterCall call)
{
    public const string Options = "similarity strict indifferent strip case_insensitive numeric_tolerance delimiter "
        + "ignore_keys array_path use_lcs";

    private const decimal DefaultSimilarity = 0.8m;

    private readonly WalkBudget _budget = new();

    // The second hash is never the options.
    private readonly HashValue _options = call[1].AsHash();

    public IEnumerable<object?[]> List() => Between(call.Input.AsHash(), call[0].AsHash(), [])
        .Select(change => (object?[])[change.Sign, PathOf(change.Path), .. change.Values]);

    private object PathOf(object[] path)
    {
        string dot = _options["delimiter"].IsNil() ? "." : _options["delimiter"].Text();
        return _options["array_path"].IsTruthy()
            ? path
            : string.Concat(path.Select((step, at) => step is int ? $"[{step}]" : $"{(at > 0 ? dot : "")}{step}"));
    }

    private List<Change> Between(FluidValue old, FluidValue now, object[] path)
    {
        _budget.Step();
        return (old, now) switch
        {
            (HashValue a, HashValue b) =>
            [
                .. Keys(a).Except(Keys(b)).Select(key => new Change("-", [.. path, key], [a[key]])),
                .. Keys(a).Intersect(Keys(b)).SelectMany(key => Between(a[key], b[key], [.. path, key])),
                .. Keys(b).Except(Keys(a)).Select(key => new Change("+", [.. path, key], [b[key]])),
            ],
            (ArrayValue, ArrayValue) => BetweenArrays(old.Items(), now.Items(), path),
            _ => AreSame(old, now) ? [] : [new Change("~", path, [old, now])],
        };
    }

    private IEnumerable<string> Keys(HashValue hash) =>
        hash.Members.Keys.Except(_options["ignore_keys"].Items().Select(Values.Text)).Order(StringComparer.Ordinal);

    private bool AreSame(FluidValue a, FluidValue b) => (a, b) switch
    {
        (NumberValue, NumberValue) => Math.Abs(a.Number() - b.Number()) <= _options["numeric_tolerance"].Number()
            && (_options["strict"].Text() == "false" || (a.Number().Scale == 0) == (b.Number().Scale == 0)),
        (StringValue, StringValue) => string.Equals(
            Stripped(a),
            Stripped(b),
            _options["case_insensitive"].IsTruthy() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal),
        _ => Comparison.AreEqual(a, b),
    };

    private string Stripped(FluidValue text) => _options["strip"].IsTruthy() ? text.Text().Trim() : text.Text();

    // A position counts in the array as the changes before it have left it.
    private List<Change> BetweenArrays(IReadOnlyList<FluidValue> old, IReadOnlyList<FluidValue> now, object[] path)
    {
        List<(int Old, int Now)> pairs = _options["use_lcs"].Text() == "false"
            ? [.. Enumerable.Range(0, Math.Min(old.Count, now.Count)).Select(at => (at, at))]
            : Pair(old, now);
        List<Change> changes =
            [.. pairs.SelectMany(pair => Between(old[pair.Old], now[pair.Now], [.. path, pair.Old]))];
        (int Old, int Now) next = (0, 0);
        foreach ((int oldAt, int nowAt) in pairs.Append((old.Count, now.Count)))
        {
            for (int at = oldAt - 1; at >= next.Old; at--)
            {
                changes.Add(new Change("-", [.. path, next.Now + at - next.Old], [old[at]]));
            }

            for (int at = next.Now; at < nowAt; at++)
            {
                changes.Add(new Change("+", [.. path, at], [now[at]]));
            }

            next = (oldAt + 1, nowAt + 1);
        }

        return changes;
    }

    // The longest run of items that are alike and in the same order in both.
    private List<(int Old, int Now)> Pair(IReadOnlyList<FluidValue> old, IReadOnlyList<FluidValue> now)
    {
        int[][] longest = new int[old.Count + 1][];
        longest[old.Count] = new int[now.Count + 1];
        for (int i = old.Count - 1; i >= 0; i--)
        {
            longest[i] = new int[now.Count + 1];
            for (int j = now.Count - 1; j >= 0; j--)
            {
                longest[i][j] = AreAlike(old[i], now[j])
                    ? longest[i + 1][j + 1] + 1
                    : Math.Max(longest[i + 1][j], longest[i][j + 1]);
            }
        }

        List<(int, int)> pairs = [];
        for ((int i, int j) = (0, 0); i < old.Count && j < now.Count;)
        {
            if (AreAlike(old[i], now[j]))
            {
                pairs.Add((i++, j++));
            }
            else
            {
                (i, j) = longest[i + 1][j] >= longest[i][j + 1] ? (i + 1, j) : (i, j + 1);
            }
        }

        return pairs;
    }

    private bool AreAlike(FluidValue a, FluidValue b)
    {
        decimal similarity = _options["similarity"].IsNil() ? DefaultSimilarity : _options["similarity"].Number();
        int changed = Between(a, b, []).SelectMany(change => change.Values).Sum(Leaves);
        return changed <= (1 - similarity) * (Leaves(a) + Leaves(b));
    }

    private int Leaves(FluidValue value)
    {
        _budget.Step();
        return value switch
        {
            HashValue hash => hash.Members.Values.Sum(Leaves),
            ArrayValue => value.Items().Sum(Leaves),
            _ => 1,
        };
    }

    private sealed record Change(string Sign, object[] Path, FluidValue[] Values);
}
