namespace FormKit.Cli;

/// <summary>A call that is wrong in a way that its message explains.</summary>
internal sealed class UsageException(string message) : Exception(message);
