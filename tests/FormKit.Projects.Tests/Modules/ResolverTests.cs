using FormKit.Projects.Modules;
using FormKit.Projects.Modules.Resolution;

namespace FormKit.Projects.Tests.Modules;

internal sealed class ResolverTests
{
    [Test]
    public async Task It_agrees_with_trying_every_combination()
    {
        string[] names = ["a", "b", "c", "d", "e"];
        string[] ranges = ["*", "1", "2", "3", ">=2", "<3", "1 || 3"];
        var random = new Random(7);
        int solved = 0;
        for (int round = 0; round < 200; round++)
        {
            var source = new Source();
            foreach ((string name, int major) in
                names.SelectMany(name => Enumerable.Range(1, 3).Select(n => (name, n))))
            {
                source.Add(
                    name,
                    major,
                    [.. names.Where(_ => random.Next(5) < 2).Select(to => (to, random.GetItems(ranges, 1)[0]))]);
            }

            // Major version 0 stands for leaving a module out.
            List<Dictionary<string, string>> valid =
            [
                .. Enumerable.Range(0, 1024)
                    .Select(code => names.Index().Select(one => (one.Item, Major: (code >> (2 * one.Index)) & 3))
                        .Where(one => one.Major > 0).ToDictionary(one => one.Item, one => $"{one.Major}.0.0"))
                    .Where(picked => picked.ContainsKey("a") && picked.ContainsKey("b") && source.Allows(picked)),
            ];
            if (valid.Count == 0)
            {
                await Assert.ThatAsync(
                    () => new Resolver(source).SolveAsync(Roots("a", "b"), default),
                    Throws.TypeOf<ModuleException>().With.Message.Contains("the project needs"));
                continue;
            }

            Dictionary<string, string> found = await new Resolver(source).SolveAsync(Roots("a", "b"), default);
            Assert.That(source.Allows(found), Is.True);
            Assert.That($"{found["a"]} {found["b"]}", Is.EqualTo(valid.Max(one => $"{one["a"]} {one["b"]}")));
            solved++;
        }

        Assert.That(solved, Is.InRange(25, 175));
    }

    // Plain backtracking tries 20 to the power of 40 combinations in each.
    [TestCase("bystanders")]
    [TestCase("chain")]
    [TestCase("rising floors")]
    public async Task A_conflict_behind_many_choices_is_found_in_few_steps(string shape)
    {
        var source = new Source();
        string[] names = [.. Enumerable.Range(0, 40).Select(number => $"m{number}")];
        foreach (int major in Enumerable.Range(1, 20))
        {
            source.Add("core", major);
            source.Add("last", major, ("pin", "*"), ("core", ">=2"));
            source.Add("pin", major, ("core", "1"));
            foreach ((int number, string name) in names.Index())
            {
                source.Add(name, major, shape switch
                {
                    "chain" => [(names.ElementAtOrDefault(number + 1) ?? "last", $"<={major}")],
                    "rising floors" => [("core", $">={Math.Min(major, (number / 2) + 1)}")],
                    _ => [],
                });
            }
        }

        var resolver = new Resolver(source);
        await Assert.ThatAsync(
            () => resolver.SolveAsync(Roots(shape == "chain" ? ["m0"] : [.. names, "last"]), default),
            Throws.TypeOf<ModuleException>().With.Message.Contains("needs core 1"));
        Assert.That(resolver.Steps, Is.LessThan(100_000));
    }

    [Test]
    public async Task A_graph_built_to_be_hard_ends_at_the_bound()
    {
        // Thirteen pigeons each need one of twelve holes to themselves.
        var source = new Source();
        string[] pigeons = [.. Enumerable.Range(1, 13).Select(number => $"p{number}")];
        foreach ((int number, string pigeon) in pigeons.Index())
        {
            foreach (int hole in Enumerable.Range(1, 12))
            {
                source.Add(pigeon, hole, ($"h{hole}", $"{number + 1}"));
                source.Add($"h{hole}", number + 1);
            }
        }

        await Assert.ThatAsync(
            () => new Resolver(source, maxSteps: 100_000).SolveAsync(Roots(pigeons), default),
            Throws.TypeOf<ModuleException>().With.Message.Contains("within 100000 steps"));
    }

    private static IEnumerable<Need> Roots(params string[] names) =>
        names.Select(name => new Need(null, null, name, "*"));

    private sealed class Source : IReleaseSource
    {
        private readonly Dictionary<(string Name, string Version), Dictionary<string, string>> _releases = [];
        private readonly Dictionary<(string, string), bool> _fits = [];

        public void Add(string name, int major, params (string, string)[] needs) =>
            _releases[(name, $"{major}.0.0")] = needs.ToDictionary();

        public bool Allows(Dictionary<string, string> picked) => picked.All(one => _releases[(one.Key, one.Value)]
            .All(need => picked.TryGetValue(need.Key, out string? version) && Fits(version, need.Value)));

        public Task<string[]> VersionsAsync(string name, CancellationToken cancellationToken) =>
            Task.FromResult(
                Versions.HighestFirst(_releases.Keys.Where(key => key.Name == name).Select(key => key.Version)));

        public Task<IReadOnlyDictionary<string, string>> DependenciesAsync(
            string name,
            string version,
            CancellationToken cancellationToken) =>
            Task.FromResult<IReadOnlyDictionary<string, string>>(_releases[(name, version)]);

        public string PlaceOf(string name) => "the registry";

        private bool Fits(string version, string range) => _fits.TryGetValue((version, range), out bool fits)
            ? fits
            : _fits[(version, range)] = Versions.Satisfies(version, range);
    }
}
