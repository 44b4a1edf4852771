using System.Data.Common;

namespace FormKit.Records.Storage;

/// <summary>Says what a transaction is for.</summary>
public sealed class TransactionRequest
{
    /// <summary>The host's transaction to work inside. A failure must leave it as it was, and usable.</summary>
    public DbTransaction? Host { get; init; }

    /// <summary>Whether many callers wait on it, so that it should fail rather than wait long for one row.</summary>
    public bool Shared { get; init; }

    /// <summary>Whether it changes tables, so that no other transaction may write until it ends.</summary>
    public bool Exclusive { get; init; }
}
