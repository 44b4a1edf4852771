using FormKit.Diagnostics;
using FormKit.Flows.Content;
using FormKit.Json;
using FormKit.Records.Storage;
using FormKit.Validation;

namespace FormKit.Flows;

/// <summary>A flow as it was published once, with the validators that it named then. It never changes.</summary>
public sealed class FlowRevision
{
    private readonly Lazy<Flow> _flow;

    internal FlowRevision(StoredRecord stored, CompiledFlows compiled)
    {
        var json = JsonSlice.Of(stored.Json.ToArray());
        Id = stored.Key!;
        PublishedAt = stored.CreatedAt;
        Name = json.Member("flow"u8).GetString();
        Variant = json.Member("variant"u8).GetString();
        Number = json.Member("number"u8).ToElement().GetInt32();
        ContentJson = json.Member("content"u8).GetString();
        Validators = [.. json.Member("validators"u8).Items.ToList().Select(ValidatorVersion.Read)];
        TimeZone =
            json.Member("timeZone"u8).AsString() is { } id && TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone)
                ? zone
                : compiled.Options.Zone;
        IsUntrusted = !json.Member("untrusted"u8).IsMissing;
        _flow = new Lazy<Flow>(() => compiled.GetOrAdd(
            [
                $"{Name} {IsUntrusted} {ContentJson}",
                .. Validators.Select(one => $"{one.Definition.IsUntrusted} {one.Definition.ToJson()}"),
            ],
            () => Compile(compiled.Options)));
    }

    /// <summary>A UUID, which webhooks carry as the revision or as <c>variant_uuid</c>.</summary>
    public string Id { get; }

    /// <summary>The flow's name.</summary>
    public string Name { get; }

    /// <summary>The variant's name.</summary>
    public string Variant { get; }

    /// <summary>Its place in the variant's history, from 1.</summary>
    public int Number { get; }

    /// <summary>When it was published.</summary>
    public DateTimeOffset PublishedAt { get; }

    /// <summary>What was published.</summary>
    public FlowContent Content => field ??= FlowContent.Parse(ContentJson, isStored: true);

    /// <summary>The versions of the validators that it uses.</summary>
    public IReadOnlyList<ValidatorVersion> Validators { get; }

    /// <summary>The compiled flow.</summary>
    /// <exception cref="DefinitionException">This host lacks a rule or a package that the revision needs.</exception>
    public Flow Flow => _flow.Value;

    internal string ContentJson { get; }

    /// <summary>Whether a tenant published it, rather than the host declaring it.</summary>
    internal bool IsUntrusted { get; }

    /// <summary>Known without compiling, so that submissions can be read on a host that could not check them.</summary>
    internal TimeZoneInfo TimeZone { get; }

    internal static byte[] Write(
        VariantHead head,
        FlowContent content,
        IEnumerable<ValidatorVersion> validators,
        bool isUntrusted) =>
        JsonOutput.ToBytes(writer => new ObjectWriter(writer)
            .Add("flow", head.Name)
            .Add("variant", head.Variant)
            .Add("number", head.Number)
            .List("validators", validators, (json, validator) => validator.Write(json, declared: null))
            .Add("untrusted", isUntrusted ? true : null)
            .Add("timeZone", content.TimeZone)
            .Add("content", JsonOutput.ToText(json => FlowWriter.Write(json, content)))
            .End());

    private Flow Compile(FormValidationOptions options)
    {
        var problems = new ProblemList();
        var pinned = Validators.ToDictionary(validator => validator.Name, validator => validator.Definition);
        Flow? flow = Flow.Compile(
            DefinitionJson.Parse(ContentJson, problems), options, pinned, problems, isStored: true, IsUntrusted);
        problems.ThrowIfErrors($"Revision {Number} of flow '{Name}'");
        flow!.Plan.Environment.FlowName = Name;
        return flow;
    }
}
