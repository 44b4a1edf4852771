using FormKit.Records;
using Microsoft.AspNetCore.Http;

namespace FormKit.Sites;

/// <summary>The files of a post. They are described for the rules, and stored only once the form has passed.</summary>
internal sealed class FormFiles(Visit visit)
{
    private readonly List<KeptFile> _stored = [];

    private RecordFiles Store => visit.Services.Files
        ?? throw new ArgumentException("There is no file store for a form's attachments. Call AddWeb().");

    /// <summary>Puts the description of each posted file into its field.</summary>
    public async Task ReadAsync(FormState root)
    {
        if (visit.Request?.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) != true)
        {
            return;
        }

        foreach (FormState state in root.Saved)
        {
            foreach (FormField field in state.Part.Fields.Where(
                field => field.IsFile && !field.Options.IsTrue("readonly")))
            {
                if (visit.Request.Form.Files.GetFile(field.InputName(state.InputPrefix)) is { Length: > 0 } file)
                {
                    KeptFile described = await Store.KeepAsync(file.FileName, file.OpenReadStream, new ChangeSet(),
                        dryRun: true, visit.Deadline).ConfigureAwait(false);
                    state.Files[field.Name] = file;
                    state.Set(field.Name, Values.Of(Plain.Parse(described.Reference.ToJsonString())));
                }
            }
        }
    }

    /// <summary>Stores the files' bytes, and gives the changes that describe them.</summary>
    public async Task<ChangeSet> StoreAsync(FormState root)
    {
        var changes = new ChangeSet();
        foreach (IFormFile file in root.Saved.SelectMany(state => state.Files.Values))
        {
            _stored.Add(await Store.KeepAsync(
                file.FileName, file.OpenReadStream, changes, dryRun: false, visit.Deadline).ConfigureAwait(false));
        }

        return changes;
    }

    /// <summary>Removes the bytes again, after a commit that was refused.</summary>
    public async Task DiscardAsync()
    {
        foreach (string id in _stored.Where(one => one.IsNew).Select(one => one.Id).Distinct())
        {
            // Another post may have brought the same file meanwhile.
            if (await Store.FindNameAsync(id, null, visit.Deadline).ConfigureAwait(false) is null)
            {
                await Store.DiscardAsync(id).ConfigureAwait(false);
            }
        }
    }
}
