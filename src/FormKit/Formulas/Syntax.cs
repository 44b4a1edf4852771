using FormKit.Formulas.Values;

namespace FormKit.Formulas;

/// <summary>A part of a parsed formula, before its names mean anything.</summary>
internal abstract record Syntax
{
    /// <summary>The offset of its first character.</summary>
    public int Start { get; init; }

    /// <summary>The offset after its last character.</summary>
    public int End { get; init; }

    public virtual IEnumerable<Syntax> Parts => [];

    public IEnumerable<Syntax> SelfAndParts() => Parts.SelectMany(part => part.SelfAndParts()).Prepend(this);

    public sealed record Constant(Value Value) : Syntax;

    /// <param name="Path">What stands between the braces.</param>
    /// <param name="AsWritten">Whether it began with <c>#</c>, which keeps text from being read as a number.</param>
    public sealed record Name(string Path, bool AsWritten) : Syntax;

    public sealed record List(Syntax[] Items) : Syntax
    {
        public override IEnumerable<Syntax> Parts => Items;
    }

    public sealed record Call(string Function, Syntax[] Arguments) : Syntax
    {
        public override IEnumerable<Syntax> Parts => Arguments;
    }

    public sealed record Unary(Operator Operator, Syntax Operand) : Syntax
    {
        public override IEnumerable<Syntax> Parts => [Operand];
    }

    /// <summary>Operators of one rank, from left to right. It is flat, so a long sum needs no deep recursion.</summary>
    public sealed record Chain(Syntax First, (Operator Operator, Syntax Operand)[] Rest) : Syntax
    {
        public override IEnumerable<Syntax> Parts => Rest.Select(link => link.Operand).Prepend(First);
    }
}
