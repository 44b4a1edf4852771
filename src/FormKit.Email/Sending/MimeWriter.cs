using MimeKit;

namespace FormKit.Email.Sending;

/// <summary>Turns a message into MIME.</summary>
internal static class MimeWriter
{
    public const int MostRecipients = 100;

    private const string LocalSender = "formkit@localhost";

    /// <summary>A message with its addresses only.</summary>
    /// <exception cref="EmailException">It has no sender or recipient, or an address is not one mailbox.</exception>
    public static MimeMessage Address(EmailMessage message, EmailOptions options)
    {
        string from = message.From ?? options.From ?? (options.Host is null
            ? LocalSender
            : throw new EmailException("The email has no sender. Set 'from' in its template, or EmailOptions.From."));
        if (message.To.Count + message.Cc.Count + message.Bcc.Count is 0 or > MostRecipients)
        {
            throw new EmailException($"An email needs 1 to {MostRecipients} recipients.");
        }

        var mime = new MimeMessage();
        mime.From.AddRange(Read("from", [from]));
        mime.To.AddRange(Read("to", message.To));
        mime.Cc.AddRange(Read("cc", message.Cc));
        mime.Bcc.AddRange(Read("bcc", message.Bcc));
        mime.ReplyTo.AddRange(Read("reply_to", message.ReplyTo));
        return mime;
    }

    /// <summary>The id and the date are the job's, so that a repeat after a crash is the same message.</summary>
    public static MimeMessage Write(EmailMessage message, string id, DateTimeOffset date, EmailOptions options)
    {
        MimeMessage mime = Address(message, options);
        mime.MessageId = $"{id}@{MailboxAddress.EncodeAddrspec(mime.From.Mailboxes.First().Address).Split('@')[^1]}";
        mime.Date = date;
        mime.Subject = Mailboxes.OneLine(message.Subject);
        mime.Body = new BodyBuilder
        {
            HtmlBody = message.Html,
            TextBody = message.Text ?? PlainText.From(message.Html ?? ""),
        }.ToMessageBody();
        if (options.RedirectTo is { } staging)
        {
            mime.Subject =
                $"[{string.Join(", ", mime.GetRecipients().Select(mailbox => mailbox.Address))}] {mime.Subject}";
            Array.ForEach([mime.To, mime.Cc, mime.Bcc], list => list.Clear());
            mime.To.AddRange(Read("to", [staging]));
        }

        return mime;
    }

    // The value stays out of the message, which goes to logs.
    private static IEnumerable<MailboxAddress> Read(string field, IEnumerable<string> addresses) =>
        addresses.Select(address =>
            Mailboxes.Parse(address) ?? throw new EmailException($"An entry of '{field}' is not one email address."));
}
