namespace FormKit.AspNetCore;

/// <summary>Where uploads go, and their limits.</summary>
public sealed class UploadOptions
{
    internal const long LargestFile = 1L << 40;

    /// <summary>
    /// The folder of the default <see cref="UploadStore"/>. The default is <c>uploads</c>. Never serve it.
    /// </summary>
    public string Folder { get; set; } = "uploads";

    /// <summary>
    /// The most bytes in one file. The default is 10 MB. A question's <c>file_size</c> can ask for less.
    /// </summary>
    public long MaxFileBytes { get; set; } = 10 * 1024 * 1024;

    /// <summary>The most files in one request. The default is 20.</summary>
    public int MaxFiles { get; set; } = 20;

    /// <summary>How long a link in a webhook or an admin reply works. The default is 7 days.</summary>
    public TimeSpan LinkLifetime { get; set; } = TimeSpan.FromDays(7);

    /// <summary>How long a file is kept that no submission has taken. The default is a day.</summary>
    public TimeSpan OrphanAfter { get; set; } = TimeSpan.FromDays(1);
}
