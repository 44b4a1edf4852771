using FormKit.Records;
using Microsoft.AspNetCore.Http;

namespace FormKit.Sites;

/// <summary>Takes the post of a form: authorizes it, checks it, saves it, and does what follows.</summary>
internal sealed class FormSubmission(Visit visit)
{
    public const string WrongPassword = "Invalid email or password";
    public const string Taken = "has already been taken";

    private const long NotificationAttempts = 10;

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

        var state = new FormState(form, record);
        state.Take(visit.Params["form"], fromVisitor: true);
        string? defaults = await form.File.RenderAsync(visit, "default_payload", state.Variables(), Escaping.Json)
            .ConfigureAwait(false);
        state.Take(Values.Of(defaults).AsHash(), fromVisitor: false);
        if (!await Authorization.AllowsAsync(visit, form.Policies, state.Variables()).ConfigureAwait(false))
        {
            return false;
        }

        await (ticket.Deletes ? DeleteAsync(state) : SaveAsync(state, user)).ConfigureAwait(false);
        await FlashAsync(state, state.IsValid ? "notice" : "alert").ConfigureAwait(false);
        if (state.IsValid)
        {
            await FollowAsync(state).ConfigureAwait(false);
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

    private async Task DeleteAsync(FormState state)
    {
        if (state.Form.IsSession)
        {
            visit.SignOut();
        }
        else
        {
            await visit.Services.Writer.DeleteAsync(state.Record!, visit.Deadline).ConfigureAwait(false);
        }
    }

    private async Task SaveAsync(FormState state, RecordId? user)
    {
        await state.ValidateAsync(visit).ConfigureAwait(false);
        if (!state.IsValid)
        {
            return;
        }

        if (state.Form.Table is not { } table)
        {
            if (await visit.SignInAsync(state.Text("email"), state.Text("password")).ConfigureAwait(false) is null)
            {
                state.AddError("password", WrongPassword);
            }

            return;
        }

        Hash input = state.ToInput();
        bool isUser = table.Name == TableDefinition.Users;
        input.TryAdd("user_id", state.Record is null && !isUser ? user?.ToString() : null);
        CommitResult result = await visit.Services.Writer.TrySaveAsync(table, state.Record, input, visit.Deadline)
            .ConfigureAwait(false);
        foreach (WriteProblem problem in result.Problems)
        {
            state.AddError(problem.Property ?? "base", problem.Kind == WriteProblemKind.Taken ? Taken : "is invalid");
        }

        if (result.Succeeded)
        {
            // Signing up signs in. So does changing one's own password, which ends every other session.
            bool signsIn = isUser && state.Record?.Id == user && input.Value("password") is not null;
            state.Record = result.Records[^1];
            await (signsIn ? visit.SignInAsync(state.Record.Id) : Task.CompletedTask).ConfigureAwait(false);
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

    private async Task FollowAsync(FormState state)
    {
        SiteFile file = state.Form.File;
        HashValue variables = Values.Hash(("form", state.Variables()["form"]));
        await file.RenderAsync(visit, "callback_actions", variables).ConfigureAwait(false);
        if (file.Front.Child("async_callback_actions") is { } later && later.Text("content") is { } source)
        {
            await BackgroundJob.EnqueueAsync(
                visit,
                Plain.ToHash(("source", source), ("path", file.Source.Path), ("line", 1L)),
                new HashValue([.. Values.Of(later).AsHash().Members, .. variables.Members])).ConfigureAwait(false);
        }

        foreach (string call in file.Front.Texts("api_call_notifications") ?? [])
        {
            var arguments = new HashValue(variables.Members) { ["max_attempts"] = Values.Of(NotificationAttempts) };
            await BackgroundJob.EnqueueAsync(visit, Plain.ToHash(("api_call", call)), arguments).ConfigureAwait(false);
        }

        foreach (string email in file.Front.Texts("email_notifications") ?? [])
        {
            try
            {
                await visit.Services.Emails.SendAsync(visit, email, variables).ConfigureAwait(false);
            }
            catch (Exception fault) when (fault is ArgumentException or RenderException)
            {
                // The record is saved, and an error page would only invite a second post.
                visit.Services.Log.Failed(fault, file.Source.Path);
            }
        }

        string? target = await file.RenderAsync(visit, "redirect_to", variables, Escaping.Url).ConfigureAwait(false)
            ?? await file.RenderAsync(visit, "return_to", variables, Escaping.Url).ConfigureAwait(false);
        visit.Reply.Redirect(
            target ?? $"/{$"{visit.Request!.PathBase}{visit.Request.Path}".TrimStart('/')}{visit.Request.QueryString}");
    }
}
