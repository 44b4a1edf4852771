namespace FormKit.Records.Storage;

/// <summary>What a <see cref="StoredCondition"/> tests. A test on a missing value is false, never unknown.</summary>
public enum ConditionKind
{
    /// <summary>Every operand holds; true with none.</summary>
    All = 0,

    /// <summary>Some operand holds; false with none.</summary>
    Any = 1,

    /// <summary>The one operand does not hold.</summary>
    Not = 2,

    /// <summary>
    /// The record is in one of the tables that the values name. Such names are declared, never user input.
    /// </summary>
    InTable = 3,

    /// <summary>The field has a value.</summary>
    Exists = 4,

    /// <summary>The field equals one of the values, of which there is at least one.</summary>
    In = 5,

    /// <summary>The field is below the value.</summary>
    Less = 6,

    /// <summary>The field is not above the value.</summary>
    AtMost = 7,

    /// <summary>The field is above the value.</summary>
    Greater = 8,

    /// <summary>The field is not below the value.</summary>
    AtLeast = 9,

    /// <summary>The text holds the value, which is not empty.</summary>
    Contains = 10,

    /// <summary>The text starts with the value, which is not empty.</summary>
    StartsWith = 11,

    /// <summary>The text ends with the value, which is not empty.</summary>
    EndsWith = 12,

    /// <summary>The list holds each of the values, which are distinct.</summary>
    HasAll = 13,

    /// <summary>The list holds one of the values.</summary>
    HasAny = 14,

    /// <summary>The list is exactly the values, in order.</summary>
    ListIs = 15,

    /// <summary>The shape touches the value, which is a <see cref="SphereCap"/>.</summary>
    Touches = 16,

    /// <summary>
    /// Some record that meets the one operand has a match for the field in its own field, which is the value. Both are
    /// compared as text, and a list matches by any element.
    /// </summary>
    Related = 17,

    /// <summary>
    /// A part of the record's JSON meets a MongoDB condition. Only FormKit's own stores are asked this.
    /// </summary>
    Document = 18,

    /// <summary>
    /// The list is not empty, and each of its elements is one of the values, of which there are some.
    /// </summary>
    HasOnly = 19,
}
