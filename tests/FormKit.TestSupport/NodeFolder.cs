using System.Diagnostics;

namespace FormKit.TestSupport;

/// <summary>
/// A folder of Node.js scripts beside the tests, whose <c>package.json</c> is installed on first use.
/// </summary>
public sealed class NodeFolder
{
    private readonly Lazy<Task<bool>> _installed;

    public NodeFolder(params string[] path)
    {
        Path = System.IO.Path.Combine([AppContext.BaseDirectory, .. path]);
        _installed = new(InstallAsync);
    }

    public string Path { get; }

    /// <summary>Skips the test, or fails it in CI, unless the packages are there.</summary>
    public async Task RequireAsync()
    {
        Prerequisite.Require(Programs.Find("npm") is not null, "Node.js is not installed: npm is not on PATH.");
        Prerequisite.Require(await _installed.Value, $"npm could not install the packages of {Path}.");
    }

    /// <summary>Starts a script, with its standard input and output redirected.</summary>
    /// <param name="arguments">The script, and what it is given.</param>
    /// <param name="timeZone">The IANA zone that it runs in.</param>
    public async Task<Process> StartAsync(string[] arguments, string timeZone = "UTC")
    {
        await RequireAsync();
        return Start("node", arguments, timeZone);
    }

    /// <summary>Runs a script to its end, and gives the lines that it printed.</summary>
    public async Task<string[]> RunAsync(string[] arguments, string timeZone = "UTC")
    {
        using Process node = await StartAsync(arguments, timeZone);
        string output = await node.StandardOutput.ReadToEndAsync();
        await node.WaitForExitAsync();
        return node.ExitCode == 0
            ? output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            : throw new InvalidOperationException($"{arguments[0]} ended with the code {node.ExitCode}.");
    }

    private async Task<bool> InstallAsync()
    {
        using Process npm =
            Start("npm", ["install", "--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund"], "UTC");
        await npm.StandardOutput.ReadToEndAsync();
        await npm.WaitForExitAsync();
        return npm.ExitCode == 0;
    }

    private Process Start(string program, string[] arguments, string timeZone) =>
        Process.Start(new ProcessStartInfo(Programs.Find(program) ?? program, arguments)
        {
            WorkingDirectory = Path,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
            Environment = { ["TZ"] = timeZone },
        })!;
}
