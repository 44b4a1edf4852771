using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Events;
using FormKit.Flows.Content;
using FormKit.Json;
using FormKit.Records;
using FormKit.Tenants;
using FormKit.Validation;
using Microsoft.Extensions.Options;

namespace FormKit.Flows;

/// <summary>
/// Checks a flow against the host's validators and tables, and writes it as a variant's next revision.
/// </summary>
internal sealed class FlowPublisher(
    RecordDatabase database,
    RevisionCache revisions,
    ValidatorStore validators,
    EventPublisher events,
    TenantContext tenants,
    TallyStarter tallies,
    IOptions<FormValidationOptions> options,
    EmailTemplateCheck? emails = null)
{
    /// <summary>Whether what is published at run time now is a tenant's.</summary>
    public bool IsUntrusted => !tenants.Required.IsDefault;

    /// <summary>Compiles with the stored validators, and gives those that the flow names.</summary>
    public async Task<(Flow? Flow, ValidatorVersion[] Pinned)> CompileAsync(
        FlowSource source,
        bool isDeclared,
        ProblemList problems,
        CancellationToken cancellationToken)
    {
        IReadOnlyList<ValidatorVersion> stored = await validators.ListAsync(cancellationToken).ConfigureAwait(false);
        var known = stored.ToDictionary(validator => validator.Name, validator => validator.Definition);
        bool isUntrusted = IsUntrusted && !isDeclared;
        if (Flow.Compile(
            source.Read(problems), options.Value, known, problems, isUntrusted: isUntrusted) is not { } flow)
        {
            return (null, []);
        }

        CheckAgainstHost(flow, problems, isUntrusted ? tenants.Options : null);
        return (
            problems.ErrorCount == 0 ? flow : null,
            [.. stored.Where(one => flow.Plan.ValidatorNames.Contains(one.Name))]);
    }

    /// <summary>
    /// Publishes what the host declares, unless it declared the same last time. What has been published, retired,
    /// rolled back or changed in a validator at run time therefore outlives a restart.
    /// </summary>
    /// <returns>The flow's problems.</returns>
    public async Task<ProblemList> DeclareAsync(
        DeclaredFlow declared,
        IReadOnlyDictionary<string, ValidatorDefinition> declaredValidators,
        CancellationToken cancellationToken)
    {
        var problems = new ProblemList();
        VariantHead head = await revisions.ReadHeadAsync(declared.Name, declared.Variant, cancellationToken)
            .ConfigureAwait(false);
        FlowRevision? current = await revisions.FollowAsync(head, cancellationToken).ConfigureAwait(false);
        JsonElement? content = FlowReader.Translate(declared.Source.Read(problems), options.Value, problems);
        string json = FlowReader.Read(content, problems)?.ToJson() ?? "";

        // Whatever declared validator the text names counts, which is known before the flow is compiled.
        string hash = FlowTables.Hash(
            declaredValidators.Values.Where(one =>
                    json.Contains(JsonOutput.ToText(name => name.WriteStringValue(one.Name)), StringComparison.Ordinal))
                .Select(one => one.ToJson())
                .Order(StringComparer.Ordinal)
                .Prepend(json));
        if (problems.ErrorCount == 0 && head.Declared == hash)
        {
            if (current is not null)
            {
                CheckAgainstHost(current.Flow, problems);
            }

            return problems;
        }

        problems = new ProblemList();
        (Flow? flow, ValidatorVersion[] pins) =
            await CompileAsync(declared.Source, isDeclared: true, problems, cancellationToken).ConfigureAwait(false);
        if (flow is not null)
        {
            await WriteAsync(head, flow.Content, pins, hash, isUntrusted: false, cancellationToken)
                .ConfigureAwait(false);
        }

        return problems;
    }

    /// <param name="head">The variant as it was last read. It is read again if another writer came first.</param>
    /// <param name="content">The flow.</param>
    /// <param name="pinned">The validators that it uses.</param>
    /// <param name="declared">The hash of a declared flow; null for one published at run time.</param>
    /// <param name="isUntrusted">Whether a tenant wrote it.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    public async Task<FlowRevision> WriteAsync(
        VariantHead head,
        FlowContent content,
        IReadOnlyList<ValidatorVersion> pinned,
        string? declared,
        bool isUntrusted,
        CancellationToken cancellationToken)
    {
        if (content.MaxSubmissions is not null)
        {
            // Started now, so that no submit has to, least of all one inside the host's transaction.
            await tallies.CountAsync(head.Name, cancellationToken).ConfigureAwait(false);
        }

        while (declared is null || declared != head.Declared || head.RevisionId is null)
        {
            VariantHead next = head with
            {
                RevisionId = Guid.CreateVersion7().ToString(),
                Number = head.Number + 1,
                Declared = declared ?? head.Declared,
            };
            ChangeSet changes = next.WriteTo(new ChangeSet())
                .Insert(FlowTables.Revisions, next.RevisionId, FlowRevision.Write(next, content, pinned, isUntrusted));
            if (head.RevisionId is null && next.Declared is null && tenants.Limits?.MaxFlows is { } most)
            {
                await TenantCap.StageAsync(
                    database, changes, "flows", most, OwnOpenFlows(cancellationToken), cancellationToken)
                    .ConfigureAwait(false);
            }

            await StageEventAsync(changes, next, content, cancellationToken).ConfigureAwait(false);
            CommitResult result = await database.CommitAsync(changes, cancellationToken).ConfigureAwait(false);
            if (result.Won())
            {
                FlowRevision revision = revisions.Keep(result.Stored[1]!);
                await revisions.FollowAsync(VariantHead.Read(result.Stored[0]!), cancellationToken)
                    .ConfigureAwait(false);
                return revision;
            }

            head = await revisions.ReadHeadAsync(head.Name, head.Variant, cancellationToken).ConfigureAwait(false);
        }

        await revisions.FollowAsync(head, cancellationToken).ConfigureAwait(false);
        return (await revisions.FindAsync(head.RevisionId, cancellationToken).ConfigureAwait(false))!;
    }

    private IAsyncEnumerable<VariantHead> OwnOpenFlows(CancellationToken cancellationToken) =>
        database.From(FlowTables.Variants).StreamAsync(cancellationToken)
            .Select(record => VariantHead.Read(record.Stored))
            .Where(head => head is { RevisionId: not null, Declared: null });

    private void CheckAgainstHost(Flow flow, ProblemList problems, TenantOptions? limits = null)
    {
        TableBinding.Check(flow, database.Tables.Find, IssueSeverity.Error, problems);
        EmailTemplateCheck.Report(emails, flow, problems, limits);
    }

    private ValueTask StageEventAsync(
        ChangeSet changes,
        VariantHead head,
        FlowContent content,
        CancellationToken cancellationToken) =>
        events.StageAsync(
            changes,
            EventTypes.FlowPublished,
            head.Key,
            writer => new ObjectWriter(writer)
                .Add("flow", head.Name)
                .Add("variant", head.Variant)
                .Add("revision", head.RevisionId)
                .Add("number", head.Number)
                .Add("flowContent", content, FlowWriter.Write)
                .End(),
            cancellationToken);
}
