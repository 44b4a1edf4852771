namespace FormKit.AspNetCore.Uploads;

/// <summary>The property that a site took a file for. Stored data depends on these names.</summary>
/// <param name="Table">The property's table.</param>
/// <param name="Property">Its name.</param>
/// <param name="IsPublic">Whether the file's address works for good, without a grant.</param>
internal sealed record UploadPlace(string Table, string Property, bool IsPublic);
