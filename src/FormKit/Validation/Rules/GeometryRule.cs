using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Json;
using FormKit.Validation.Shapes;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Rules;

/// <summary><c>geometry</c>: GeoJSON as an object, or typed into a text area.</summary>
internal sealed class GeometryRule(Message message) : ItemRule(message)
{
    public static void Read(RuleReader rule)
    {
        rule.RequireFit(rule.Field.Shape.Type is AnswerType.Object or AnswerType.String, "GeoJSON");
        rule.Add(new GeometryRule(rule.Message(GeometryShape.Invalid.Code)));
    }

    protected override bool Accepts(JsonSlice value) =>
        GeometryShape.Accepts(
            value.IsString
                ? JsonSlice.From(DefinitionJson.Parse(value.GetString(), new ProblemList()) ?? default(JsonElement))
                : value);
}
