using FormKit.Formulas;

namespace FormKit.Conditions;

/// <summary>Says what the names in a condition stand for.</summary>
/// <param name="Path">Binds a key's path; null where keys are still to be read from a document.</param>
/// <param name="Formula">Compiles a formula, given its text and its place in the definition.</param>
internal sealed record ClauseBinder(SlotBinder? Path, Func<string, string, BoundFormula> Formula);
