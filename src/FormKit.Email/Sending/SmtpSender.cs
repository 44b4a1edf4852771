using System.Net.Sockets;
using FormKit.Jobs;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace FormKit.Email.Sending;

/// <summary>
/// Hands one message to the server. A recipient who is refused for good does not keep it from the others.
/// </summary>
internal sealed class SmtpSender : SmtpClient
{
    private const int FirstPermanentCode = 500;
    private const int ImplicitTlsPort = 465;

    private SmtpResponse? _refusal;
    private int _refused;

    public static async Task<JobResult> SendAsync(
        MimeMessage message,
        EmailOptions options,
        CancellationToken cancellationToken)
    {
        using var client = new SmtpSender();
        try
        {
            await client.OpenAsync(options, cancellationToken).ConfigureAwait(false);
            string reply = await client.SendAsync(message, cancellationToken).ConfigureAwait(false);

            // The server has the message, so a failure to say goodbye must not send it again.
            await client.DisconnectAsync(quit: true, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return new JobResult
            {
                Outcome = JobOutcome.Success,
                Response = reply,
                Error = client._refusal is { } refusal
                    ? $"{client._refused} of the recipients were refused: {refusal.Response}"
                    : null,
            };
        }
        catch (SmtpCommandException error)
        {
            // A refusal before the message is named is of this host or its settings, which can be mended.
            bool permanent =
                (int)error.StatusCode >= FirstPermanentCode && error.ErrorCode != SmtpErrorCode.UnexpectedStatusCode;
            return new JobResult
            {
                Outcome = permanent ? JobOutcome.GiveUp : JobOutcome.Retry,
                Status = (int)error.StatusCode,
                Error = error.Message,
            };
        }
        catch (Exception error)
            when (error
                    is SocketException
                        or IOException
                        or ProtocolException
                        or TimeoutException
                        or AuthenticationException
                        or SslHandshakeException
                        or ServiceNotAuthenticatedException
                        or NotSupportedException)
        {
            return JobResult.Retry(error.Message);
        }
    }

    protected override void OnRecipientNotAccepted(MimeMessage message, MailboxAddress mailbox, SmtpResponse response)
    {
        if ((int)response.StatusCode < FirstPermanentCode)
        {
            base.OnRecipientNotAccepted(message, mailbox, response);
        }

        (_refusal, _refused) = (response, _refused + 1);
    }

    protected override void OnNoRecipientsAccepted(MimeMessage message) =>
        throw new SmtpCommandException(SmtpErrorCode.RecipientNotAccepted, _refusal!.StatusCode, _refusal.Response);

    private async Task OpenAsync(EmailOptions options, CancellationToken cancellationToken)
    {
        SecureSocketOptions security = options switch
        {
            { Port: ImplicitTlsPort } => SecureSocketOptions.SslOnConnect,
            { AllowPlainText: true } => SecureSocketOptions.StartTlsWhenAvailable,
            _ => SecureSocketOptions.StartTls,
        };
        await ConnectAsync(options.Host!, options.Port, security, cancellationToken).ConfigureAwait(false);
        if (options is { User: { } user, Password: { } password })
        {
            await AuthenticateAsync(user, password, cancellationToken).ConfigureAwait(false);
        }
    }
}
