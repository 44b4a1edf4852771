using System.Text.Json.Nodes;
using FormKit.Benchmarks;
using FormKit.Benchmarks.Validating;

if (args is ["load"])
{
    return await FormKit.Benchmarks.Web.LoadRun.RunAsync();
}

if (args is [FirstVerdictComparison.Command, var side])
{
    return await FirstVerdictComparison.RunOnceAsync(side);
}

Comparison[] all =
[
    .. typeof(Comparison).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Comparison)) && !type.IsAbstract)
        .Select(type => (Comparison)Activator.CreateInstance(type)!)
        .OrderBy(comparison => comparison.Name, StringComparer.Ordinal),
];

if (args is not ["ratios", .. var names] || names.Except(all.Select(comparison => comparison.Name)).Any())
{
    Console.Error.WriteLine($"Usage: load | ratios [NAME...]\nNames: {string.Join(' ', all.Select(one => one.Name))}");
    return 2;
}

foreach (Comparison comparison in all.Where(one => names.Length == 0 || names.Contains(one.Name)))
{
    Measurement measurement = await comparison.RunAsync();
    var line = new JsonObject { ["name"] = comparison.Name, ["ratio"] = Math.Round(measurement.Ratio, 2) };
    foreach ((string name, double figure) in measurement.Figures)
    {
        line[name] = Math.Round(figure, 2);
    }

    Console.WriteLine(line.ToJsonString());
}

return 0;
