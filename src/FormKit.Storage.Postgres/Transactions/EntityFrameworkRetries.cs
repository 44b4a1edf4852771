using FormKit.Records;
using Npgsql;

namespace FormKit.Storage.Postgres;

/// <summary>
/// EF Core's <c>EnableRetryOnFailure</c> knows only Npgsql's exceptions, and looks inside no other. Code that it is
/// running therefore gets those, and all other code still gets a <see cref="StoreException"/>.
/// </summary>
internal static class EntityFrameworkRetries
{
    // Found by name, so that a host without EF Core does not have to ship it.
    private const string Strategy =
        "Microsoft.EntityFrameworkCore.Storage.ExecutionStrategy, Microsoft.EntityFrameworkCore";

    public static Exception? FindCause(StoreException error) =>
        error.InnerException is NpgsqlException { IsTransient: true } or TimeoutException
        && Type.GetType(Strategy)?.GetProperty("Current")?.GetValue(null) is not null
            ? error.InnerException
            : null;
}
