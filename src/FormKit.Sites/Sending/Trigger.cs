namespace FormKit.Sites;

/// <summary>The front matter that can hold an email or an API call back.</summary>
internal static class Trigger
{
    public static async Task<bool> FiresAsync(Visit visit, SiteFile file, HashValue variables) =>
        file.Front.Value("enabled") is not false
        && (file.Setting("trigger_condition") is null
            || await file.RenderAsync(visit, "trigger_condition", variables).ConfigureAwait(false) == "true");
}
