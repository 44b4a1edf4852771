using FormKit.Email;
using FormKit.Email.Sending;
using FormKit.Email.Templates;
using FormKit.Flows;
using FormKit.Records;

namespace FormKit.Sites;

/// <summary>Renders a site's emails and queues them.</summary>
internal sealed class EmailSending(Mailer mailer, RecordRepository records)
{
    /// <summary>
    /// Reports front matter that has no effect, and each written address that no message could be sent with.
    /// </summary>
    public static void Check(SiteFile file, IEnumerable<Flow> flows)
    {
        Flow[] senders =
            [.. flows.Where(flow => flow.Content.Notifications?.Any(one => one.Template == file.Name) == true)];
        foreach (string key in file.Front.Keys)
        {
            // A host refuses to start with such a slip in a flow's notification.
            if (senders.Length > 0 && EmailTemplate.FindMisspelling(key) is { } slip)
            {
                file.Problems.Error(key, slip);
            }
            else if (EmailTemplate.WarnOf(key) is { } warning)
            {
                file.Problems.Warn(key, warning);
            }
        }

        string[] attach = EmailTemplate.ReadAttach(string.Join(',', file.Front.Texts(EmailTemplate.AttachKey) ?? []));
        foreach (string warning in senders.SelectMany(flow => EmailTemplate.WarnOfAttach(attach, flow)).Distinct())
        {
            file.Problems.Warn(EmailTemplate.AttachKey, warning);
        }

        foreach (string key in AddressList.Keys)
        {
            if (AddressList.FindFault(key, string.Join(',', file.Front.Texts(key) ?? [])) is { } fault)
            {
                file.Problems.Error(key, fault);
            }
        }
    }

    /// <summary>Answers <c>email_send</c>.</summary>
    public async Task<Hash> SendAsync(Visit visit, Hash input)
    {
        bool scheduled = true;
        if (input.Child("email") is { } email)
        {
            var message = new EmailMessage
            {
                From = email.Text("from"),
                To = email.Texts("to") ?? [],
                Cc = email.Texts("cc") ?? [],
                Bcc = email.Texts("bcc") ?? [],
                ReplyTo = email.Texts("reply_to") ?? [],
                Subject = email.Text("subject")!,
                Html = email.Text("content"),
            };
            await QueueAsync(message with { Delay = BackgroundJob.Delay(Values.Of(email.Value("delay"))) },
                visit.Deadline).ConfigureAwait(false);
        }
        else
        {
            string name = input.Child("template").Text("name")
                ?? throw new ArgumentException("Give a template or an email.");
            EmailMessage message =
                await RenderAsync(visit, name, Values.Hash(("data", input.Value("data")))).ConfigureAwait(false);
            scheduled = !message.IsHeldBack;
            await QueueAsync(message, visit.Deadline).ConfigureAwait(false);
        }

        return Plain.ToHash(("is_scheduled_to_send", scheduled), ("errors", new List<object?>()));
    }

    /// <exception cref="ArgumentException">The template is missing, or a value is not one mailbox.</exception>
    public static async Task<EmailMessage> RenderAsync(Visit visit, string name, HashValue variables)
    {
        SiteFile file = visit.Site.Get(AppFileKind.Email, name);
        if (!await Trigger.FiresAsync(visit, file, variables).ConfigureAwait(false))
        {
            return EmailMessage.HeldBack;
        }

        return new EmailMessage
        {
            From = (await MailboxesAsync("from").ConfigureAwait(false)).FirstOrDefault(),
            To = await MailboxesAsync("to").ConfigureAwait(false),
            Cc = await MailboxesAsync("cc").ConfigureAwait(false),
            Bcc = await MailboxesAsync("bcc").ConfigureAwait(false),
            ReplyTo = await MailboxesAsync("reply_to").ConfigureAwait(false),
            Subject =
                Mailboxes.OneLine(await file.RenderAsync(visit, "subject", variables).ConfigureAwait(false) ?? ""),
            Html = await BodyAsync(visit, file, variables).ConfigureAwait(false),
            Delay =
                BackgroundJob.Delay(Values.Of(await file.RenderAsync(visit, "delay", variables).ConfigureAwait(false))),
        };

        async Task<string[]> MailboxesAsync(string key)
        {
            string? list = await file.RenderAsync(visit, key, variables, Escaping.Addresses).ConfigureAwait(false);
            return [.. AddressList.Split(key, list ?? "").Select(AddressValue.Restore)];
        }
    }

    private static async Task<string> BodyAsync(Visit visit, SiteFile file, HashValue variables)
    {
        try
        {
            visit.IsWritingEmail = true;
            string body = await visit.Rendering.RenderAsync(file.Body, Escaping.Html, variables).ConfigureAwait(false);
            string setting = file.Front.ContainsKey("layout_path") ? "layout_path" : "layout";
            return await file.RenderAsync(visit, setting, variables).ConfigureAwait(false) is { } layout
                ? await visit.Rendering.RenderAsync(
                    visit.Site.Get(AppFileKind.Layout, layout, "html").Body,
                    Escaping.Html,
                    new HashValue(variables.Members) { ["content_for_layout"] = Values.Safe(body) })
                        .ConfigureAwait(false)
                : body;
        }
        finally
        {
            visit.IsWritingEmail = false;
        }
    }

    private Task QueueAsync(EmailMessage message, CancellationToken cancellationToken)
    {
        var changes = new ChangeSet();
        try
        {
            mailer.Stage(changes, message);
        }
        catch (EmailException refusal)
        {
            throw new ArgumentException(refusal.Message, refusal);
        }

        return message.IsHeldBack ? Task.CompletedTask : records.CommitAsync(changes, cancellationToken);
    }
}
