using FormKit.Records;
using Microsoft.AspNetCore.Http;

namespace FormKit.Sites;

/// <summary>Takes the post of a form: authorizes it, checks it, saves it, and does what follows.</summary>
internal sealed class FormSubmission(Visit visit)
{
    public const string WrongPassword = "Invalid email or password";

    /// <summary>
    /// True if the page is to be shown again, with errors. Otherwise the reply is a redirect or a refusal.
    /// </summary>
    public async Task<bool> RunAsync()
    {
        if (FormTicket.Open(visit) is not { } ticket)
        {
            return Refuse(StatusCodes.Status400BadRequest);
        }

        SiteForm form = visit.Services.Forms.Get(ticket.Form);
        if (form is { IsSession: false, Table: null })
        {
            throw new RenderException(
                form.File.Source.Path, $"The resource '{form.Resource}' is no table, User or Session.");
        }

        TableRecord? record = ticket.RecordId is null
            ? null
            : await visit.Services.Records.FindAsync(form.Table!.Name, RecordInput.Id(ticket.RecordId), visit.Deadline)
                .ConfigureAwait(false);
        if (record is null && !form.IsSession && (ticket.RecordId is not null || ticket.Deletes))
        {
            return Refuse(StatusCodes.Status404NotFound);
        }

        RecordId? user = (await visit.UserAsync().ConfigureAwait(false))?.Id;
        bool owns = user is not null && user == (record?.Table == TableDefinition.Users ? record.Id : record?.UserId);
        if (record is not null && !owns && form.File.Front.Text("resource_owner") != "anyone")
        {
            return Refuse(StatusCodes.Status403Forbidden);
        }

        FormState state = await FormState.OpenAsync(visit, form, record).ConfigureAwait(false);
        state.Take(visit.Params["form"], fromVisitor: true);
        string? defaults = await form.File.RenderAsync(visit, "default_payload", state.Variables(), Escaping.Json)
            .ConfigureAwait(false);
        state.Take(Values.Of(defaults).AsHash(), fromVisitor: false);
        if (!await Authorization.AllowsAsync(visit, form.Policies, state.Variables()).ConfigureAwait(false))
        {
            return false;
        }

        var notifications = new FormNotifications(visit, form.File);
        if (!ticket.Deletes
            && await visit.Services.Spam.RefusalAsync(visit, form.File).ConfigureAwait(false) is { } refusal)
        {
            state.AddError("base", refusal);
        }
        else
        {
            await (ticket.Deletes ? DeleteAsync(state, notifications) : SaveAsync(state, notifications, user))
                .ConfigureAwait(false);
        }

        await FlashAsync(state, state.IsValid ? "notice" : "alert").ConfigureAwait(false);
        if (state.IsValid)
        {
            await FollowAsync(state, notifications).ConfigureAwait(false);
            return false;
        }

        visit.Refused = state;
        visit.Reply.SetStatus(StatusCodes.Status422UnprocessableEntity);
        return true;
    }

    private bool Refuse(int status)
    {
        visit.Reply.SetStatus(status);
        return false;
    }

    private async Task DeleteAsync(FormState state, FormNotifications notifications)
    {
        var changes = new ChangeSet();
        if (state.Record is { } record)
        {
            changes.Add(RecordWrite.Delete(record.Table, record.Id));
        }

        await CommitAsync(notifications.Stage(changes, state)).ConfigureAwait(false);
        if (state.Form.IsSession)
        {
            visit.SignOut();
        }
    }

    private async Task SaveAsync(FormState state, FormNotifications notifications, RecordId? user)
    {
        var files = new FormFiles(visit);
        await files.ReadAsync(state).ConfigureAwait(false);
        foreach (FormValidation validation in state.Saved.Select(one => new FormValidation(visit, one)))
        {
            await validation.CheckFieldsAsync().ConfigureAwait(false);
            await validation.CheckGroupsAsync().ConfigureAwait(false);
        }

        if (state.Form.IsSession)
        {
            await (state.IsValid ? SignInAsync(state, notifications) : Task.CompletedTask).ConfigureAwait(false);
            return;
        }

        // Signing up signs in. So does changing one's own password, which ends every other session.
        bool signsIn = state.Form.Table!.Name == TableDefinition.Users && state.Record?.Id == user
            && state.ToInput().Value("password") is not null;
        await new FormWrite(visit, state, notifications, user).SaveAsync(files).ConfigureAwait(false);
        await (state.IsValid && signsIn ? visit.SignInAsync(state.Record!.Id) : Task.CompletedTask)
            .ConfigureAwait(false);
    }

    private async Task SignInAsync(FormState state, FormNotifications notifications)
    {
        if (await visit.SignInAsync(state.Text("email"), state.Text("password")).ConfigureAwait(false) is null)
        {
            state.AddError(
                "password", new FormMessages(visit, state).BuiltIn("wrong_password", null, usual: WrongPassword));
            return;
        }

        await CommitAsync(notifications.Stage(new ChangeSet(), state)).ConfigureAwait(false);
    }

    private async Task CommitAsync(ChangeSet changes)
    {
        if (changes.Changes.Count + changes.Jobs.Count > 0)
        {
            RecordWriter.Require(
                (await visit.Services.Records.CommitAsync(changes, visit.Deadline).ConfigureAwait(false)).Problems);
        }
    }

    private async Task FlashAsync(FormState state, string kind)
    {
        if (await state.Form.File.RenderAsync(visit, $"flash_{kind}", state.Variables())
            .ConfigureAwait(false) is { } message)
        {
            visit.Session.AddFlash(kind, visit.Site.Translations.Find(visit.Language, message) as string ?? message);
        }
    }

    private async Task FollowAsync(FormState state, FormNotifications notifications)
    {
        SiteFile file = state.Form.File;
        HashValue variables = Values.Hash(("form", state.Variables()["form"]));
        try
        {
            await file.RenderAsync(visit, "callback_actions", variables).ConfigureAwait(false);
        }
        finally
        {
            await notifications.ReleaseAsync().ConfigureAwait(false);
        }

        string? target = await file.RenderAsync(visit, "redirect_to", variables, Escaping.Url).ConfigureAwait(false)
            ?? await file.RenderAsync(visit, "return_to", variables, Escaping.Url).ConfigureAwait(false);
        visit.Reply.Redirect(
            target ?? $"/{$"{visit.Request!.PathBase}{visit.Request.Path}".TrimStart('/')}{visit.Request.QueryString}");
    }
}
