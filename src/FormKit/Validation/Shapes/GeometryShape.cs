using System.Text.Json;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Validation.Shapes;

/// <summary>A GeoJSON geometry.</summary>
internal sealed class GeometryShape() : AnswerShape(AnswerType.Object)
{
    public static readonly Message Invalid = new("invalid_geometry");

    public static bool Accepts(JsonSlice value) =>
        value.Kind == JsonValueKind.Object && Records.GeoShape.Read(value.ToElement()) is not null;

    public override Message? Check(JsonSlice value, ValidationRun run) => Accepts(value) ? null : Invalid;
}
