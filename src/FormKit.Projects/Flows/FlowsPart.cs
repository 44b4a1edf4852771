using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Flows;
using FormKit.Flows.Content;
using FormKit.Json;
using FormKit.Records;
using FormKit.Validation;

namespace FormKit.Projects.Flows;

/// <summary>The flows: <c>flows/NAME.json</c>, and <c>flows/NAME/VARIANT.json</c> for other variants.</summary>
internal sealed class FlowsPart : ProjectPart
{
    private readonly Dictionary<(string Name, string Variant), ProjectFile> _files = [];

    /// <summary>The flows whose files have no errors.</summary>
    public List<DeclaredFlow> Flows { get; } = [];

    /// <summary>The flows that compile, where there is a host to compile them with.</summary>
    public List<Flow> Compiled { get; } = [];

    public static JsonElement? Parse(ProjectFile file) =>
        file.ReadText(ValidatorsPart.MaxMegabytes) is { } text ? DefinitionJson.Parse(text, file.Problems) : null;

    /// <summary>
    /// Reads a flow, and compiles it if there is a host to compile it with. Null where it has errors.
    /// </summary>
    public static FlowContent? Read(
        ProjectFile file,
        JsonElement? json,
        ValidatorsPart validators,
        IReadOnlyList<TableDefinition> tables,
        FormValidationOptions? host,
        List<Flow>? compiled = null)
    {
        ProblemList problems = file.Problems;
        if (host is null)
        {
            return FlowReader.Read(json, problems) is { } content && problems.ErrorCount == 0 ? content : null;
        }

        var known = validators.Checkable.UnionBy(host.Rules.Validators, one => one.Key).ToDictionary();
        if (Flow.Compile(json, host, known, problems) is not { } flow)
        {
            return null;
        }

        compiled?.Add(flow);
        TableBinding.Check(flow, new TableCatalog(tables).Find, IssueSeverity.Warning, problems);
        return problems.ErrorCount == 0 ? flow.Content : null;
    }

    public FlowsPart ReadAll(
        ProjectReader reader,
        ValidatorsPart validators,
        IReadOnlyList<TableDefinition> tables,
        FormValidationOptions? host)
    {
        foreach (ProjectFile file in reader.Files("flows", ".json"))
        {
            string[] parts = file.Path.Split('/');
            (string name, string variant) =
                parts.Length == 2 ? (file.Name, FlowCatalog.DefaultVariant) : (parts[1], file.Name);
            string? refusal =
                parts.Length > 3 ? "A flow is flows/NAME.json or flows/NAME/VARIANT.json. Move the file." : null;
            refusal ??= FlowTables.RefuseName(name) ?? FlowTables.RefuseName(variant);
            refusal ??= _files.TryAdd((name, variant), file)
                ? null
                : $"{_files[(name, variant)].Path} is the same flow. Keep one.";
            if (refusal is not null)
            {
                file.Problems.Error("", refusal);
            }

            JsonElement? json = Parse(file);
            if (host is null && json is { } definition && DefinitionTranslator.IsSurveyJs(definition))
            {
                // Only the host knows its own question types, so it translates the definition as it starts.
                Flows.Add(new DeclaredFlow(name, variant, definition.GetRawText()));
            }
            else if (Read(file, json, validators, tables, host, Compiled) is { } content)
            {
                Flows.Add(new DeclaredFlow(name, variant, content));
                WarnOfUnknownEmails(content, file, reader);
            }
        }

        return this;
    }

    private static void WarnOfUnknownEmails(FlowContent content, ProjectFile file, ProjectReader reader)
    {
        foreach ((int at, string name) in (content.Notifications ?? []).Select(one => one.Template).Index())
        {
            if ((reader.Find($"app/emails/{name}.liquid") ?? reader.Find($"app/emails/{name}.html.liquid")) is null)
            {
                file.Problems.Warn(
                    $"notifications.{at}.template",
                    $"The folder has no app/emails/{name}.liquid, so the host must declare it.");
            }
        }
    }

    public override void AddTo(FormKitBuilder builder) =>
        Flows.ForEach(flow => builder.AddFlow(flow.Name, flow.Source, flow.Variant));
}
