using System.Text.Json;
using FormKit.Administration;
using FormKit.Commands;
using FormKit.Flows;
using FormKit.Submissions;
using FormKit.Tenants;
using FormKit.Webhooks;

namespace FormKit.ImportExport;

/// <summary>Writes all that the current tenant has as one archive, an item at a time.</summary>
internal sealed class TenantExport(
    TenantContext tenants,
    RecordDatabase database,
    FlowCatalog flows,
    RevisionCache revisions,
    ValidatorCatalog validators,
    SubmissionArchive submissions,
    WebhookEndpoints endpoints,
    TimeProvider time,
    TenantFiles? files = null)
{
    /// <summary>Users' programs read these archives, so a change of their layout needs a new number.</summary>
    private const int Format = 1;

    public Task<long> WriteAsync(Stream output, CancellationToken token) => ZipOutput.WriteAsync(
        output,
        async zip =>
        {
            string name = tenants.Required.Name;
            DateTimeOffset began = time.GetUtcNow();
            TableDefinition[] tables = [.. database.Tables.Public.Union([database.Tables.Get(TableDefinition.Users)])];
            (string Name, Func<Stream, Task<long>> Write)[] parts =
            [
                ("flows.json", entry => WriteFlowsAsync(entry, token)),
                ("validators.json", entry => WriteValidatorsAsync(entry, token)),
                ("submissions.json",
                    new SubmissionExport(submissions, flows, new(), new(), null, token).WriteJsonAsync),
                ("records.json", new RecordExport(database, tables, null, token).WriteJsonAsync),
                ("endpoints.json", entry => WriteEndpointsAsync(entry, token)),
                ("variables.json", entry => WriteVariablesAsync(entry, token)),
            ];
            long count = 0;
            foreach ((string part, Func<Stream, Task<long>> write) in parts)
            {
                count += await zip.AddAsync(part, write).ConfigureAwait(false);
            }

            List<string> missing = [];
            count += await AddFilesAsync(zip, missing, token).ConfigureAwait(false);
            await zip.AddAsync("tenant.json", new MemoryStream(Describe(name, began, missing))).ConfigureAwait(false);
            return count;
        },
        token);

    private static byte[] Describe(string name, DateTimeOffset began, List<string> missing) =>
        Json.JsonOutput.ToBytes(json =>
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            json.WriteString("name", name);
            json.WriteString("exportedAt", began);
            json.WriteStartArray("missingFiles");
            missing.ForEach(json.WriteStringValue);
            json.WriteEndArray();
            json.WriteEndObject();
        });

    private static void WriteRaw(Utf8JsonWriter json, string name, string value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value, skipInputValidation: true);
    }

    private static void WriteValidator(Utf8JsonWriter json, ValidatorVersion validator)
    {
        json.WriteString("name", validator.Name);
        json.WriteNumber("version", validator.Version);
        WriteRaw(json, "definition", validator.Definition.ToJson());
    }

    private async Task<long> WriteFlowsAsync(Stream entry, CancellationToken token)
    {
        HashSet<string> current = [.. (await flows.ListAsync(token).ConfigureAwait(false)).Select(one => one.Id)];
        IAsyncEnumerable<FlowRevision> all =
            database.From(FlowTables.Revisions).StreamAsync(token).Select(record => revisions.Keep(record.Stored));
        return await JsonExport.WriteAsync(entry, [("revisions", all)], WriteRevision, token).ConfigureAwait(false);

        void WriteRevision(Utf8JsonWriter json, FlowRevision revision)
        {
            json.WriteString("id", revision.Id);
            json.WriteString("name", revision.Name);
            json.WriteString("variant", revision.Variant);
            json.WriteNumber("number", revision.Number);
            json.WriteString("publishedAt", revision.PublishedAt);
            json.WriteBoolean("current", current.Contains(revision.Id));
            WriteRaw(json, "flowContent", revision.ContentJson);
            json.WriteStartArray("validators");
            foreach (ValidatorVersion pinned in revision.Validators)
            {
                json.WriteStartObject();
                WriteValidator(json, pinned);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }
    }

    private async Task<long> WriteValidatorsAsync(Stream entry, CancellationToken token)
    {
        return await JsonExport.WriteAsync(entry, [("validators", All())], WriteValidator, token).ConfigureAwait(false);

        async IAsyncEnumerable<ValidatorVersion> All()
        {
            foreach (ValidatorVersion latest in await validators.ListAsync(token).ConfigureAwait(false))
            {
                foreach (ValidatorVersion one in await validators.GetHistoryAsync(latest.Name, token)
                    .ConfigureAwait(false))
                {
                    yield return one;
                }
            }
        }
    }

    // A declared endpoint is the host's, and not the tenant's to take away.
    private async Task<long> WriteEndpointsAsync(Stream entry, CancellationToken token)
    {
        IReadOnlyList<EndpointStatus> all = await endpoints.ListAsync(token).ConfigureAwait(false);
        return await JsonExport.WriteAsync(
            entry,
            [("endpoints", all.Where(one => !one.IsDeclared).ToAsyncEnumerable())],
            (json, status) =>
            {
                json.WriteString("name", status.Endpoint.Name);
                json.WriteBoolean("enabled", status.IsEnabled);
                WriteRaw(json, "definition", status.Endpoint.ToJson());
            },
            token).ConfigureAwait(false);
    }

    private Task<long> WriteVariablesAsync(Stream entry, CancellationToken token) => JsonExport.WriteAsync(
        entry,
        [("variables", database.From(VariableStore.Table).StreamAsync(token))],
        (json, record) =>
        {
            json.WriteString("name", record.ExternalId);
            WriteRaw(json, "value", JsonElement.Parse(record.Stored.Json.Span).GetProperty("value").GetRawText());
        },
        token);

    // One lost file must not keep a customer from all the rest.
    private async Task<long> AddFilesAsync(ZipOutput zip, List<string> missing, CancellationToken token)
    {
        if (files is null)
        {
            return 0;
        }

        long count = 0;
        await foreach ((string id, string name) in files.StreamAsync(token).ConfigureAwait(false))
        {
            if (await files.OpenAsync(id, token).ConfigureAwait(false) is { } content)
            {
                await zip.AddAsync($"files/{id}/{name}", content).ConfigureAwait(false);
                count++;
            }
            else
            {
                missing.Add(id);
            }
        }

        return count;
    }
}
