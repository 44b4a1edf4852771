using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Npgsql;

namespace FormKit.TestSupport;

/// <summary>
/// A PostgreSQL server of its own on loopback, from the installed binaries. It ends with this process.
/// </summary>
public sealed class PostgresCluster : IDisposable
{
    private const string DebianRoot = "/usr/lib/postgresql";

    private readonly Process _keeper;

    private PostgresCluster(Process keeper, string connectionString)
    {
        _keeper = keeper;
        ConnectionString = connectionString;
    }

    /// <summary>The folder of the newest installed server, or null if there is none.</summary>
    public static string? Binaries { get; } = FindBinaries();

    public string ConnectionString { get; }

    /// <param name="durable">Whether commits wait for the disk, as a benchmark's must.</param>
    public static PostgresCluster Start(bool durable)
    {
        string binaries = Binaries ?? throw new InvalidOperationException("PostgreSQL's server is not installed.");
        using var script = new StreamReader(typeof(PostgresCluster).Assembly.GetManifestResourceStream("postgres.sh")!);
        string port = FreePort().ToString(CultureInfo.InvariantCulture);
        string[] command =
        [
            // The server refuses to run as root.
            .. Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : (string[])[],
            "sh", "-c", script.ReadToEnd(), "postgres.sh", binaries, port, durable ? "on" : "off",
        ];
        Process keeper = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = "/",
        })!;

        string password = RandomNumberGenerator.GetHexString(32);
        keeper.StandardInput.WriteLine(password);
        return keeper.StandardOutput.ReadLine() == "ready"
            ? new PostgresCluster(
                keeper,
                $"Host=127.0.0.1;Port={port};Username=formkit;Password={password};Database=postgres;GSS Encryption "
                + $"Mode=Disable")
            : throw new InvalidOperationException($"PostgreSQL did not start: {keeper.StandardError.ReadToEnd()}");
    }

    /// <summary>Does now what autovacuum would do within a minute of a large load.</summary>
    public void Analyze()
    {
        using var source = NpgsqlDataSource.Create($"{ConnectionString};Command Timeout=0");
        using NpgsqlCommand command = source.CreateCommand("VACUUM ANALYZE");
        command.ExecuteNonQuery();
    }

    public void Dispose()
    {
        _keeper.StandardInput.Close();
        _keeper.WaitForExit();
        _keeper.Dispose();
    }

    private static string? FindBinaries()
    {
        IEnumerable<string> versions = Directory.Exists(DebianRoot) ? Directory.GetDirectories(DebianRoot) : [];
        return versions.OrderDescending(
            StringComparer.Create(CultureInfo.InvariantCulture, CompareOptions.NumericOrdering))
            .Select(version => Path.Combine(version, "bin"))
            .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
            .FirstOrDefault(
                folder => File.Exists(Path.Combine(folder, "initdb")) && File.Exists(Path.Combine(folder, "postgres")));
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
