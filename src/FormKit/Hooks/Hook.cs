namespace FormKit.Hooks;

/// <summary>A named place where other code adds results. Declare it once, in a static field.</summary>
/// <typeparam name="TParameters">What each implementation is given.</typeparam>
/// <typeparam name="TResult">What each gives back.</typeparam>
/// <param name="name">Tells it from other hooks of the same types.</param>
public sealed class Hook<TParameters, TResult>(string name)
{
    /// <summary>The hook's name.</summary>
    public string Name { get; } = name ?? throw new ArgumentNullException(nameof(name));
}
