namespace FormKit.Formulas.Values;

/// <summary>The types that a formula works with. They are JavaScript's, since the language is SurveyJS's.</summary>
internal enum ValueKind : byte
{
    Undefined,
    Null,
    Boolean,
    Number,
    Text,
    Date,
    List,
    Object,
}
