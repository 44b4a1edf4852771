using FormKit.Records;
using Microsoft.AspNetCore.Http;

namespace FormKit.Sites;

/// <summary>The files of a post. They are described for the rules, and stored only once the form has passed.</summary>
internal sealed class FormFiles(Visit visit)
{
    private const string Gone = "has expired, or was uploaded for another field. Upload it again";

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
                    KeptFile described = await visit.Services.Files.KeepAsync(
                        file.FileName, file.OpenReadStream, new ChangeSet(), dryRun: true, visit.Deadline)
                        .ConfigureAwait(false);
                    state.Files[field.Name] = file;
                    state.Set(field.Name, Values.Of(Plain.Parse(described.Reference.ToJsonString())));
                }
            }
        }
    }

    /// <summary>
    /// Stores the posted files and finds those that were uploaded before. It gives the changes that keep them, and puts
    /// an error on each field whose file cannot be kept.
    /// </summary>
    public async Task<ChangeSet> StoreAsync(FormState root)
    {
        var changes = new ChangeSet();
        foreach (FormState state in root.Saved)
        {
            foreach (FormField field in state.Part.Fields.Where(state.Writes))
            {
                try
                {
                    if (await KeepAsync(state, field, changes).ConfigureAwait(false) is { } kept)
                    {
                        state.KeptFiles[field.Name] = kept;
                    }
                }
                catch (ArgumentException fault)
                {
                    var messages = new FormMessages(visit, state);
                    root.AddError(
                        state.KeyOf(field),
                        state.Files.ContainsKey(field.Name)
                            ? messages.BuiltIn("file_size", field, usual: fault.Message)
                            : messages.BuiltIn("upload_gone", field, usual: Gone));
                }
            }
        }

        return changes;
    }

    private async Task<Hash?> KeepAsync(FormState state, FormField field, ChangeSet changes)
    {
        if (state.Part.Table is not { } table || table.Find(field.Name) is not { } property)
        {
            return null;
        }

        SiteFiles uploads = visit.Services.Uploads;
        if (state.Files.TryGetValue(field.Name, out IFormFile? file))
        {
            return await uploads.KeepPostedAsync(table, property, file, changes, visit.Deadline).ConfigureAwait(false);
        }

        return property.Type == PropertyType.Upload && state.Current[field.Name].ToPlain() is string address
            ? await uploads.KeepAsync(table, property, address, changes, visit.Deadline).ConfigureAwait(false)
            : null;
    }
}
