using Fluid;

namespace FormKit.Sites;

/// <summary>A filter's input and arguments. Named arguments are the last one, as a hash.</summary>
internal readonly record struct FilterCall(FluidValue Input, FilterArguments Arguments, Rendering Rendering)
{
    public string Text => Input.Text();

    public byte[] Bytes => Sites.Bytes.Of(Text);

    public IReadOnlyList<FluidValue> Items => Input.Items();

    public IEnumerable<FluidValue> All => Enumerable.Range(0, Arguments.Count).Select(Arguments.At);

    public HashValue Options =>
        Arguments.Count > 0 && this[Arguments.Count - 1] is HashValue named ? named : new HashValue();

    public FluidValue this[int position] => Arguments.At(position);

    public byte[] BytesAt(int position) => Sites.Bytes.Of(this[position].Text());

    public bool Flag(string option, bool fallback) => Options[option].IsNil() ? fallback : Options[option].IsTruthy();

    public string TextAt(int position, string fallback) =>
        this[position] is StringValue or NumberValue ? this[position].Text() : fallback;

    public int NumberAt(int position, int fallback) =>
        this[position] is StringValue or NumberValue ? (int)this[position].Number() : fallback;
}
