namespace FormKit.AspNetCore.Pages;

/// <summary>Adds and removes the items of a repeating group among a page's fields.</summary>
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
            posted.Text.RemoveAll(field => field.Key.StartsWith(item, StringComparison.Ordinal));
            posted.Files.RemoveAll(file => file.Field.StartsWith(item, StringComparison.Ordinal));
            return true;
        }

        return false;
    }
}
