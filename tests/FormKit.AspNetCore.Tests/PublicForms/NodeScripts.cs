using System.Diagnostics;

namespace FormKit.AspNetCore.Tests.PublicForms;

/// <summary>Runs the scripts beside these tests, whose packages are installed on first use.</summary>
internal static class NodeScripts
{
    private static readonly NodeFolder Scripts = new("PublicForms", "scripts");

    public static string Folder => Scripts.Path;

    public static Task<Process> StartAsync(params string[] arguments) => Scripts.StartAsync(arguments);

    public static async Task<string> ReadLineAsync(Process node) =>
        await node.StandardOutput.ReadLineAsync().WaitAsync(Eventually.Patience)
        ?? throw new InvalidOperationException("The script ended without output.");
}
