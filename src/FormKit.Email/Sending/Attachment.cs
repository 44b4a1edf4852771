namespace FormKit.Email.Sending;

/// <summary>An upload that a notification names. Stored jobs depend on these names.</summary>
/// <param name="Key">The answer that it belongs to, such as <c>kids[1].photo</c>.</param>
/// <param name="Id">The upload's id; null for a file that is written into the answer.</param>
/// <param name="ContentType">Its type.</param>
/// <param name="Size">Its size as the answer states it.</param>
internal sealed record Attachment(string Key, string? Id, string? ContentType, long? Size)
{
    /// <summary>Its name as the answer states it.</summary>
    public string? Name { get; init; }

    /// <summary>The bytes, in base64, of a file that is written into the answer.</summary>
    public string? Data { get; init; }
}
