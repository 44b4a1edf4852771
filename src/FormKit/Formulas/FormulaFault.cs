namespace FormKit.Formulas;

/// <summary>Something wrong in a formula, and the offset at which it stands.</summary>
internal sealed record FormulaFault(int Offset, string Message)
{
    /// <summary>What goes before a message about this offset.</summary>
    public static string Prefix(int offset) => $"Column {offset + 1}: ";

    public override string ToString() => Prefix(Offset) + Message;
}
