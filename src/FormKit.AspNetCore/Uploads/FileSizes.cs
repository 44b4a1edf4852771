namespace FormKit.AspNetCore.Uploads;

internal static class FileSizes
{
    public static string Show(long bytes) => FormattableString.Invariant(bytes switch
    {
        1 => $"1 byte",
        < 1 << 10 => (FormattableString)$"{bytes} bytes",
        < 1 << 20 => $"{bytes / 1024.0:0} KB",
        _ => $"{bytes / (1024.0 * 1024):0.#} MB",
    });
}
