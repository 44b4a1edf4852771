using FormKit.Json;

namespace FormKit.Validation.Pipeline;

/// <summary>One item of a list, or a fieldset's object, while its answers are checked.</summary>
/// <param name="outer">The item that its container is in.</param>
/// <param name="key">The container's key.</param>
/// <param name="position">Its position in a list; null in a fieldset.</param>
internal sealed class ItemPlace(ItemPlace? outer, string key, int? position)
{
    public ItemPlace? Outer => outer;

    public string Key => key;

    /// <summary>Its name in an issue, such as <c>kids[1]</c>. It is put together only if something needs it.</summary>
    public string Name => field ??= position is null ? NameIn(outer, key) : $"{NameIn(outer, key)}[{position}]";

    /// <summary>Its name whatever its position, such as <c>kids[]</c>.</summary>
    public string Pattern => (outer is null ? key : $"{outer.Pattern}.{key}") + (position is null ? "" : "[]");

    /// <summary>Whether an async rule waits to see it.</summary>
    public bool IsAwaited { get; private set; }

    /// <summary>Its answers as they were kept, where it is awaited.</summary>
    public JsonSlice Kept { get; set; }

    public static string NameIn(ItemPlace? item, string key) => item is null ? key : $"{item.Name}.{key}";

    public ItemPlace Await()
    {
        IsAwaited = true;
        outer?.Await();
        return this;
    }
}
