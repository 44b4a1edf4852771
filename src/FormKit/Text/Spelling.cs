namespace FormKit.Text;

/// <summary>Finds the name that an author probably meant.</summary>
internal static class Spelling
{
    private const int LongName = 8;
    private const int LongestCompared = 64;
    private const int MostCandidates = 500;

    /// <summary>Gives " Did you mean 'x'?", or nothing, to follow a sentence.</summary>
    public static string Hint(string name, IEnumerable<string> known) =>
        Nearest(name, known) is { } nearest ? $" Did you mean '{nearest}'?" : "";

    public static string? Nearest(string name, IEnumerable<string> known)
    {
        if (name.Length > LongestCompared)
        {
            return null;
        }

        string typed = Fold(name);
        int allowed = typed.Length switch
        {
            < 4 => 0,
            < LongName => 1,
            _ => 2,
        };

        // The cap keeps a huge definition that is wrong throughout from taking quadratic time to refuse.
        return known.Take(MostCandidates)
            .Select(candidate => (Name: candidate, Folded: Fold(candidate)))
            .Where(candidate => Math.Abs(candidate.Folded.Length - typed.Length) <= allowed)
            .Select(candidate => (candidate.Name, Distance: Distance(typed, candidate.Folded)))
            .Where(candidate => candidate.Distance <= allowed)
            .OrderBy(candidate => candidate.Distance)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
    }

    private static string Fold(string name) =>
        string.Concat(name.Where(letter => letter is not ('_' or '-' or ' '))).ToUpperInvariant();

    // Edit distance in which swapping two neighbours counts as one edit.
    private static int Distance(string left, string right)
    {
        var cost = new int[left.Length + 1, right.Length + 1];
        for (int i = 0; i <= left.Length; i++)
        {
            for (int j = 0; j <= right.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                int replace = cost[i - 1, j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(replace, Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1);
                if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[left.Length, right.Length];
    }
}
