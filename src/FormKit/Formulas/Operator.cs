namespace FormKit.Formulas;

/// <summary>The operators of formulas. Those up to <see cref="Power"/> count an empty operand as zero.</summary>
internal enum Operator
{
    Or,
    And,
    Plus,
    Minus,
    Times,
    Divide,
    Remainder,
    Power,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Contains,
    NotContains,
    AnyOf,
    NoneOf,
    AllOf,
    Not,
    Empty,
    NotEmpty,
}
