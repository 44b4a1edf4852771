namespace FormKit.Cli.Serving;

/// <summary>What stays the same while <c>formkit serve</c> runs.</summary>
internal sealed class ServeSettings
{
    public required string Folder { get; init; }

    public required string? Database { get; init; }

    public required IReadOnlyList<string> AllowedHosts { get; init; }

    public required string ApiKey { get; init; }

    public required Uri? PublicUrl { get; init; }

    public required Terminal Terminal { get; init; }
}
