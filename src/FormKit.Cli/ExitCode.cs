namespace FormKit.Cli;

internal static class ExitCode
{
    public const int Fine = 0;

    public const int Invalid = 1;

    /// <summary>The input could not be read, or the call was wrong.</summary>
    public const int Unusable = 2;
}
