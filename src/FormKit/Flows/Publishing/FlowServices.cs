using FormKit.Diagnostics;
using FormKit.Records;
using FormKit.Validation;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace FormKit.Flows;

internal static class FlowServices
{
    public static void AddFlows(this IServiceCollection services)
    {
        if (services.Any(service => service.ServiceType == typeof(FlowCatalog)))
        {
            return;
        }

        services.AddOptions<FormValidationOptions>()
            .PostConfigure<IServiceProvider>((options, provider) => options.Services ??= provider)
            .ValidateOnStart();
        services.AddSingleton<IValidateOptions<FormValidationOptions>>(
            new OptionsCheck<FormValidationOptions>(options => options.FindMistake() is { } mistake ? [mistake] : []));
        services.AddReservedTable(FlowTables.Variants)
            .AddReservedTable(FlowTables.Revisions)
            .AddReservedTable(FlowTables.Drafts)
            .AddReservedTable(FlowTables.Validators)
            .AddReservedTable(FlowTables.ValidatorVersions);
        services.TryAddSingleton<RevisionCache>();
        services.TryAddSingleton<ValidatorStore>();
        services.TryAddSingleton<FlowPublisher>();
        services.TryAddSingleton<FlowDrafts>();
        services.TryAddSingleton<FlowDeclarations>();
        services.AddSingleton<StartUpWrite>(provider =>
            provider.GetRequiredService<FlowDeclarations>().EnsureStoredAsync);
        services.AddHostedService(provider => provider.GetRequiredService<FlowDeclarations>());
        services.AddSingleton(provider => new FlowCatalog(
            provider.GetRequiredService<RecordDatabase>(),
            provider.GetRequiredService<RevisionCache>(),
            provider.GetRequiredService<FlowPublisher>(),
            provider.GetRequiredService<FlowDeclarations>()));
        services.AddSingleton(provider => new ValidatorCatalog(
            provider.GetRequiredService<ValidatorStore>(),
            provider.GetRequiredService<FlowCatalog>(),
            provider.GetRequiredService<FlowDeclarations>(),
            provider.GetRequiredService<Tenants.TenantContext>(),
            provider.GetRequiredService<IOptions<FormValidationOptions>>()));
    }
}
