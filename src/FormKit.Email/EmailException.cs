namespace FormKit.Email;

/// <summary>
/// An email that cannot be made: its template is missing or broken, or an address is not one mailbox.
/// </summary>
public sealed class EmailException : Exception
{
    internal EmailException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
