namespace FormKit.Projects.Modules.Resolution;

/// <summary>Words the dependencies that cannot all be met as chains, each from the project down.</summary>
internal static class Conflict
{
    private const int MaxVersionsShown = 6;

    public static string Explain(List<Need> needs, IReadOnlyDictionary<string, Choice> modules, IReleaseSource source)
    {
        // Releases of one module that need the same read as one link.
        ILookup<string?, IGrouping<Need, string?>> links = needs.Distinct()
            .GroupBy(need => need with { FromVersion = null }, need => need.FromVersion)
            .OrderBy(link => link.Key.Name, StringComparer.Ordinal)
            .ThenBy(link => link.Key.Range, StringComparer.Ordinal)
            .ToLookup(link => link.Key.From);
        List<string> ends = [];
        List<string> joins = [];
        HashSet<IGrouping<Need, string?>> shown = [];
        Queue<(string Chain, IGrouping<Need, string?> Link)> open = new(links[null].Select(link => ("", link)));
        while (open.TryDequeue(out (string Chain, IGrouping<Need, string?> Link) next))
        {
            Need need = next.Link.Key;
            string who = need.From is null ? "the project" : $"{need.From} {List(next.Link!)}";
            string chain = $"{next.Chain}{who} needs {need.Name} {need.Range}";
            Func<string, bool> allows = Versions.Test(need.Range);
            List<IGrouping<Need, string?>> onward = [.. links[need.Name].Where(link => link.Any(allows!))];
            bool isEnd = onward.Count == 0;
            onward.RemoveAll(link => !shown.Add(link));
            onward.ForEach(link => open.Enqueue(($"{chain} -> ", link)));
            if (onward.Count == 0)
            {
                (isEnd ? ends : joins).Add(chain + Shortfall(modules[need.Name], need.Range, source));
            }
        }

        // A chain that only runs into another says the least, so it is the first to be cut.
        List<string> lines = [.. ends, .. joins];
        string rest = lines.Count > ModuleJson.MaxListed ? $"\n  and {lines.Count - ModuleJson.MaxListed} more" : "";
        return $"These needs cannot all be met:\n  {string.Join("\n  ", lines.Take(ModuleJson.MaxListed))}{rest}";
    }

    /// <summary>Lowest first, and only the ends of a long run.</summary>
    public static string List(IEnumerable<string> versions)
    {
        string[] all = [.. Versions.HighestFirst(versions).Reverse()];
        return all.Length <= MaxVersionsShown
            ? string.Join(", ", all)
            : $"{all[0]} to {all[^1]} ({all.Length} versions)";
    }

    private static string Shortfall(Choice module, string range, IReleaseSource source) => module switch
    {
        { Offered: [] } => $", but {source.PlaceOf(module.Name)} has no {module.Name}",
        _ when module.Within(range).IsZero => $", but {source.PlaceOf(module.Name)} has only {List(module.Offered)}",
        _ => "",
    };
}
