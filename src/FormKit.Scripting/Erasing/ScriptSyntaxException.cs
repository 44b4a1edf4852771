namespace FormKit.Scripting.Erasing;

/// <summary>
/// A script that cannot be read, or that uses a construct which erasing types cannot turn into JavaScript.
/// </summary>
internal sealed class ScriptSyntaxException(string message, int offset, bool isRefusal) : Exception(message)
{
    public int Offset => offset;

    /// <summary>Whether it stands however else the text might be read.</summary>
    public bool IsRefusal => isRefusal;
}
