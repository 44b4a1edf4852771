using System.Numerics;

namespace FormKit.Projects.Modules.Resolution;

/// <summary>
/// One module during a search. A set of its options is a mask: bit 0 leaves the module out, and bit n + 1 takes its
/// version n.
/// </summary>
internal sealed class Choice(string name, string[] versions)
{
    private readonly Dictionary<string, BigInteger> _ranges = [];
    private readonly Func<string, IEnumerable<int>> _match = Versions.Matcher(versions);

    public string Name => name;

    /// <summary>The most wanted first.</summary>
    public string[] Offered => versions;

    public BigInteger All { get; } = (BigInteger.One << (versions.Length + 1)) - 1;

    /// <summary>What is left after each narrowing, with that step's position on the trail.</summary>
    public List<(BigInteger Left, int Step)> History { get; } = [];

    public BigInteger Left => History.Count == 0 ? All : History[^1].Left;

    public List<Clause> Clauses { get; } = [];

    /// <summary>The versions whose dependencies are clauses already.</summary>
    public HashSet<int> Read { get; } = [];

    public bool IsDecided { get; set; }

    public bool IsNeeded => Left.IsEven;

    /// <summary>The position of the most wanted version that is left, once the module is needed.</summary>
    public int Best => (int)BigInteger.TrailingZeroCount(Left) - 1;

    public static BigInteger Only(int version) => BigInteger.One << (version + 1);

    public BigInteger Within(string range)
    {
        if (!_ranges.TryGetValue(range, out BigInteger mask))
        {
            _ranges[range] = mask = _match(range).Aggregate(BigInteger.Zero, (all, position) => all | Only(position));
        }

        return mask;
    }
}
