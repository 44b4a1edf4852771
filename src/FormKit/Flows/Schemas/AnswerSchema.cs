using System.Text.Json.Nodes;
using FormKit.Flows.Running;
using FormKit.Json;
using FormKit.Patterns;
using FormKit.Validation;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Shapes;

namespace FormKit.Flows.Schemas;

/// <summary>
/// Describes a flow's kept answers. What JSON Schema cannot say exactly is left out, never made stricter.
/// </summary>
internal static class AnswerSchema
{
    public static string Write(FlowPlan plan, string? title)
    {
        JsonObject schema = ObjectOf(plan.Questions);
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        Set(schema, "title", title);
        JsonObject properties = schema["properties"]!.AsObject();
        foreach (Field field in plan.Fields.Take(plan.Layout.Count).Skip(plan.Questions.Length).OfType<Field>())
        {
            properties[field.Key] = plan.Externals.Contains(field) ? [] : new JsonObject { ["readOnly"] = true };
            if (field.Presence is not null)
            {
                schema["required"]!.AsArray().Add((JsonNode)field.Key);
            }
        }

        return JsonOutput.ToText(writer => schema.WriteTo(writer), indented: true);
    }

    private static JsonObject ObjectOf(IReadOnlyList<QuestionPlan> questions) =>
        new()
        {
            ["type"] = "object",
            ["properties"] = new JsonObject(
                questions.Select(one => KeyValuePair.Create(one.Field!.Key, (JsonNode?)Describe(one)))),
            ["required"] = new JsonArray([
                .. questions.Where(one =>
                        one is { CanBeSkipped: false, Field: { IsVirtual: false, Presence: { When: null } presence } }
                        && presence.Message.Severity == IssueSeverity.Error)
                    .Select(one => (JsonNode)one.Field!.Key),
            ]),
            ["additionalProperties"] = false,
        };

    private static JsonObject Describe(QuestionPlan question)
    {
        Field field = question.Field!;

        // While its question is hidden, a prefilled key may hold anything.
        JsonObject schema = field.SharesSlot && question.CanBeSkipped ? [] : ValueOf(question, field);
        schema.Insert(0, "title", question.Label.Source);
        Set(schema, "default", Node(field.Default));
        Set(schema, "writeOnly", field.IsVirtual ? true : null);
        return schema;
    }

    private static JsonObject ValueOf(QuestionPlan question, Field field)
    {
        JsonObject schema = field.Shape switch
        {
            ChoiceShape.One => Choices(question.Choices!),
            ChoiceShape.Many => new()
            {
                ["type"] = "array",
                ["items"] = Choices(question.Choices!),
                ["uniqueItems"] = true,
            },
            ChoiceShape.Boxes => new() { ["type"] = "object", ["additionalProperties"] = Typed("boolean") },
            _ when question.Type == QuestionType.Repeat => new()
            {
                ["type"] = "array",
                ["items"] = ObjectOf(question.Children),
            },
            FileShape { Type: AnswerType.Any } => new() { ["type"] = new JsonArray("string", "object") },
            { IsText: true } => Typed("string"),
            { Type: AnswerType.Address } => Typed("object"),
            { Type: var type } => Typed(type.ToString().ToLowerInvariant()),
        };
        Set(schema, "format", question.Type switch
        {
            QuestionType.Email => "idn-email",
            QuestionType.Url => "iri",
            QuestionType.Date => "date",
            _ => null,
        });
        AddLimits(schema, field);
        return schema;
    }

    // No maxLength: JSON Schema counts code points, of which one character as a person sees it may have several.
    private static void AddLimits(JsonObject schema, Field field)
    {
        AnswerLimits limits = field.Limits;
        if (field.Shape.Type == AnswerType.Array)
        {
            Set(schema, "minItems", limits.MinLength);
            Set(schema, "maxItems", limits.MaxLength);
            return;
        }

        Set(schema, "enum", limits.Allowed is null ? null : new JsonArray([.. limits.Allowed.Select(Node)]));
        if (field.Shape.IsText)
        {
            Set(schema, "minLength", limits.MinLength);
            Set(schema, "pattern", limits.Patterns.FirstOrDefault(IsPortable)?.Source);
            return;
        }

        Set(schema, "multipleOf", Node(limits.Step));
        foreach (
            (Comparison comparison, JsonSlice bound) in limits.Numbers.Where(one => one.Comparison != Comparison.Other))
        {
            schema[comparison switch
            {
                Comparison.Greater => "exclusiveMinimum",
                Comparison.AtLeast => "minimum",
                Comparison.Less => "exclusiveMaximum",
                Comparison.AtMost => "maximum",
                _ => "const",
            }] = Node(bound);
        }
    }

    private static bool IsPortable(TextPattern pattern) =>
        pattern.Flags == PatternFlags.None
        && !pattern.Source.Split('\\').Skip(1).Any(escape => escape is ['A' or 'z' or 'Z', ..]);

    private static JsonObject Choices(ChoiceList choices) =>
        choices.IsOpen || choices.Dynamic is not null
            ? new() { ["type"] = new JsonArray("string", "number", "boolean") }
            : new()
            {
                ["enum"] = new JsonArray([
                    .. choices.Written.Select(one => one.Value).DistinctBy(JsonOrder.Canonical).Select(Node),
                ]),
            };

    private static JsonObject Typed(string type) => new() { ["type"] = type };

    private static JsonNode? Node(JsonSlice value) => value.IsMissing ? null : JsonNode.Parse(value.Raw);

    private static void Set(JsonObject schema, string keyword, JsonNode? value)
    {
        if (value is not null)
        {
            schema[keyword] = value;
        }
    }
}
