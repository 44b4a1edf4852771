namespace FormKit.Cli.Serving;

/// <summary>What stays the same while <c>formkit serve</c> runs.</summary>
internal sealed class ServeSettings
{
    public required string Folder { get; init; }

    public required string? Database { get; init; }

    public required IReadOnlyList<string> AllowedHosts { get; init; }

    public required IReadOnlyList<string> AllowedTenantHosts { get; init; }

    public required IReadOnlyList<string> EmbedOrigins { get; init; }

    public required string ApiKey { get; init; }

    public required Uri? PublicUrl { get; init; }

    /// <summary>The most posts a minute from one address; null for no limit.</summary>
    public required int? RateLimit { get; init; }

    public required bool IsBehindProxy { get; init; }

    public required Terminal Terminal { get; init; }
}
