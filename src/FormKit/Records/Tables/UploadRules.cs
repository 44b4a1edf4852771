namespace FormKit.Records;

/// <summary>What an upload property asks of the files that a site takes for it.</summary>
/// <param name="IsPrivate">Whether only a link that expires reaches a file.</param>
/// <param name="LeastKilobytes">The smallest size, in units of 1,024 bytes.</param>
/// <param name="MostKilobytes">The largest size, in the same units.</param>
/// <param name="Versions">The names of an image's versions.</param>
internal sealed record UploadRules(
    bool IsPrivate,
    long? LeastKilobytes,
    long? MostKilobytes,
    IReadOnlyList<string> Versions);
