namespace FormKit.AspNetCore.Pages;

/// <summary>Adds and removes the items of a list or a repeating group among a page's fields.</summary>
internal static class RepeatEdits
{
    public const string Add = "add:";
    public const string Remove = "remove:";

    /// <summary>The field that makes an item count though nothing in it is answered.</summary>
    public static string MarkOf(string group, int position) => $"{group}[{position}].";

    public static bool TryApply(string action, PostedFields posted)
    {
        if (action.StartsWith(Add, StringComparison.Ordinal))
        {
            // Positions only order the items.
            posted.Text.Add(new(MarkOf(action[Add.Length..], int.MaxValue) + PageFields.Shown, ""));
            return true;
        }

        if (action.StartsWith(Remove, StringComparison.Ordinal))
        {
            string item = action[Remove.Length..];
            Close(posted.Text, item, field => field.Key, (field, name) => new(name, field.Value));
            Close(posted.Files, item, file => file.Field, (file, name) => (name, file.Upload));
            Close(posted.Oversized, item, field => field, (_, name) => name);
            return true;
        }

        return false;
    }

    // Later items move up, so that what was typed keeps the name under which the page will show it.
    private static void Close<T>(List<T> fields, string item, Func<T, string> nameOf, Func<T, string, T> rename)
    {
        fields.RemoveAll(field => nameOf(field).StartsWith(item, StringComparison.Ordinal));
        string list = item[..Math.Max(0, item.LastIndexOf('['))];
        int? removed = Split(item, list)?.Position;
        for (int at = 0; at < fields.Count; at++)
        {
            if (Split(nameOf(fields[at]), list) is var (position, rest) && position > removed)
            {
                fields[at] = rename(fields[at], MarkOf(list, position - 1) + rest);
            }
        }
    }

    private static (int Position, string Inside)? Split(string name, string list) =>
        name.StartsWith($"{list}[", StringComparison.Ordinal)
        && name[(list.Length + 1)..].Split("].", 2) is [var index, var rest]
        && PageFields.IndexIn(index) is { } position
            ? (position, rest)
            : null;
}
