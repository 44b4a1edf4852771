namespace FormKit.Tests.Flows;

/// <summary>A flow that uses every part of the format that needs no script or service.</summary>
internal static class Everything
{
    public static string Json { get; } =
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Flows", "everything.json"));
}
