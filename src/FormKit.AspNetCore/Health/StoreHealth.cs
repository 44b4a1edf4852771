using FormKit.Flows;
using FormKit.Records;
using FormKit.Submissions;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace FormKit.AspNetCore.Health;

/// <summary>Healthy once the declared flows are stored, and while the store answers. Otherwise it throws.</summary>
internal sealed class StoreHealth(FlowDeclarations flows, RecordDatabase database) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default)
    {
        await flows.EnsureStoredAsync(cancellationToken);
        await database.FindAsync(SubmissionJson.Table, "health", cancellationToken);
        return HealthCheckResult.Healthy();
    }
}
