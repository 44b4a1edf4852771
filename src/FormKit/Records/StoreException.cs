namespace FormKit.Records;

/// <summary>
/// The database could not do what was asked. Nothing was acknowledged, though a commit whose connection was lost may
/// have happened. The store stays usable.
/// </summary>
public sealed class StoreException : Exception
{
    /// <summary>Describes a failure.</summary>
    public StoreException(StoreFailure failure, string message, Exception? innerException = null)
        : base(message, innerException)
    {
        Failure = failure;
    }

    /// <summary>What kind of failure it is.</summary>
    public StoreFailure Failure { get; }
}
