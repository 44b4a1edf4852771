using System.Diagnostics.CodeAnalysis;

namespace FormKit.Validation;

/// <summary>The type of answer that a question gives, or that a validator checks.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "The members are named after JSON's types.")]
public enum AnswerType
{
    /// <summary>Any JSON value.</summary>
    Any,

    /// <summary>Text. A validator of this type also fits dates and datetimes.</summary>
    String,

    /// <summary>A number.</summary>
    Number,

    /// <summary>True or false.</summary>
    Boolean,

    /// <summary>A day, as <c>YYYY-MM-DD</c>.</summary>
    Date,

    /// <summary>A day and a time, in ISO 8601.</summary>
    DateTime,

    /// <summary>An address.</summary>
    Address,

    /// <summary>An object. A validator of this type also fits addresses, and whole steps and forms.</summary>
    Object,

    /// <summary>A multiple selection, or several files.</summary>
    Array,
}
