using System.Text.Encodings.Web;
using Fluid;

namespace FormKit.Sites;

/// <summary>
/// A hash that keeps its order and that Liquid can change, which Fluid's own dictionaries do not allow.
/// </summary>
internal class HashValue : FluidValue
{
    public HashValue(params IEnumerable<KeyValuePair<string, FluidValue>> members)
    {
        foreach ((string name, FluidValue value) in members)
        {
            Members[name] = value;
        }
    }

    public OrderedDictionary<string, FluidValue> Members { get; } = [];

    public override FluidValues Type => FluidValues.Dictionary;

    public FluidValue this[string name]
    {
        get => Members.GetValueOrDefault(name) ?? NilValue.Instance;
        set => Members[name] = value;
    }

    public override ValueTask<FluidValue> GetValueAsync(string name, TemplateContext context) =>
        Members.GetValueOrDefault(name) ?? name switch
        {
            "size" => NumberValue.Create(Members.Count),
            "first" when Members.Count > 0 => Pair(Members.GetAt(0)),
            _ => NilValue.Instance,
        };

    public override ValueTask<FluidValue> GetIndexAsync(FluidValue index, TemplateContext context) =>
        this[index.Text()];

    public override IAsyncEnumerable<FluidValue> EnumerateAsync(TemplateContext context) =>
        Members.Select(Pair).ToList().ToAsyncEnumerable();

    public override ValueTask WriteToAsync(IFluidOutput output, TextEncoder encoder, TemplateContext context) =>
        StringValue.Create(this.Json()).WriteToAsync(output, encoder, context);

    public override bool Equals(FluidValue other) => Comparison.AreEqual(this, other);

    public override bool Equals(object? obj) => obj is FluidValue other && Equals(other);

    public override int GetHashCode() => Members.Count;

    public override bool ToBooleanValue(TemplateContext context) => true;

    public override decimal ToNumberValue(TemplateContext context) => 0;

    public override object ToObjectValue(TemplateContext context) => this;

    public override string ToStringValue(TemplateContext context) => this.Json();

    private static FluidValue Pair(KeyValuePair<string, FluidValue> member) =>
        ArrayValue.Create([StringValue.Create(member.Key), member.Value]);
}
