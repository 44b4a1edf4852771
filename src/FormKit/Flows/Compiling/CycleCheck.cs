using FormKit.Diagnostics;

namespace FormKit.Flows.Compiling;

/// <summary>Reports the variables and computed questions that depend on themselves.</summary>
internal static class CycleCheck
{
    public static void Report(IEnumerable<Symbol> symbols, ProblemList problems)
    {
        HashSet<Symbol> seen = [];

        // With a stack of its own, since a chain of formulas can be as long as the flow.
        OrderedDictionary<Symbol, int> trail = [];
        foreach (Symbol start in symbols.Where(seen.Add))
        {
            for (trail[start] = 0; trail.Count > 0;)
            {
                (Symbol symbol, int next) = trail.GetAt(trail.Count - 1);
                if (next == symbol.Reads.Count)
                {
                    trail.RemoveAt(trail.Count - 1);
                    continue;
                }

                trail[symbol] = next + 1;
                Symbol read = symbol.Reads[next];
                if (seen.Add(read))
                {
                    trail[read] = 0;
                }
                else if (trail.IndexOf(read) is >= 0 and int first && symbol.Reads.IndexOf(read) == next)
                {
                    string cycle = string.Join(" → ", trail.Keys.Skip(first).Append(read).Select(one => one.Key));
                    (string place, string column) = symbol.ReadAt.GetValueOrDefault(read, (read.Place, ""));
                    string kind = read.IsQuestion ? "question" : "variable";
                    problems.Error(
                        column.Length > 0 ? place : read.Place,
                        $"{column}The {kind} depends on itself: {cycle}. Break the cycle.");
                }
            }
        }
    }
}
