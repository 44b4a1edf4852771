namespace FormKit.Hooks;

/// <summary>A named place where other code changes data. Each implementation sees what those before it did.</summary>
/// <typeparam name="TData">The data, which is changed in place.</typeparam>
/// <param name="name">Tells it from other hooks of the same type.</param>
public sealed class AlterHook<TData>(string name)
    where TData : class
{
    /// <summary>The hook's name.</summary>
    public string Name => Inner.Name;

    internal Hook<TData, Altered> Inner { get; } = new(name);

    /// <summary>Keeps an alter hook apart from a plain one of the same name.</summary>
    internal readonly struct Altered;
}
