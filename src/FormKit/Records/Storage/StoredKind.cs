namespace FormKit.Records.Storage;

/// <summary>How a field's values are held and compared.</summary>
public enum StoredKind
{
    /// <summary>A string, ordered by code point.</summary>
    Text = 0,

    /// <summary>A long or a double.</summary>
    Number = 1,

    /// <summary>A bool; false comes first.</summary>
    Boolean = 2,

    /// <summary>A <see cref="DateTimeOffset"/>. Only built-in fields are of this kind.</summary>
    Instant = 3,

    /// <summary>An array of strings.</summary>
    List = 4,

    /// <summary>A geometry, as <see cref="SphereCap"/> describes it.</summary>
    Shape = 5,

    /// <summary>Something that is only tested for existence.</summary>
    Opaque = 6,
}
