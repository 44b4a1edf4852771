namespace FormKit.Cli;

/// <summary>A call that is wrong in a way that its message explains.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>Runs a library call whose arguments the user gave, and whose refusals are worded for them.</summary>
    public static async Task<T> ForArgumentsAsync<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (Exception error) when (error is ArgumentException { ParamName: null } or NotSupportedException)
        {
            throw new UsageException(error.Message);
        }
    }
}
