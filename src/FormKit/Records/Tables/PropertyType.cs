using System.Diagnostics.CodeAnalysis;

namespace FormKit.Records;

/// <summary>What a property holds.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "The members are the type names of table files.")]
public enum PropertyType
{
    /// <summary>Text.</summary>
    String = 0,

    /// <summary>Text, by convention long.</summary>
    Text = 1,

    /// <summary>A 64-bit whole number.</summary>
    Integer = 2,

    /// <summary>A finite double-precision number.</summary>
    Float = 3,

    /// <summary>A number that keeps up to 28 exact digits. Queries compare it at double precision.</summary>
    Decimal = 4,

    /// <summary>True or false.</summary>
    Boolean = 5,

    /// <summary>A day, as <c>YYYY-MM-DD</c>.</summary>
    Date = 6,

    /// <summary>An instant, kept in UTC. Text with no offset is read as UTC.</summary>
    DateTime = 7,

    /// <summary>A time of day.</summary>
    Time = 8,

    /// <summary>A list of any JSON values.</summary>
    Array = 9,

    /// <summary>A GeoJSON geometry. It is always indexed.</summary>
    GeoJson = 10,

    /// <summary>A reference to a file: a URL or path, or an object that describes it.</summary>
    Upload = 11,

    /// <summary>A postal address: text, or an object of its parts.</summary>
    Address = 12,
}
