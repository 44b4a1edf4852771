using System.Net.Security;
using FormKit.Email.Sending;

namespace FormKit.Email;

/// <summary>Who mail is from, where it goes, and where its templates are.</summary>
public sealed class EmailOptions
{
    // Attachments are held in memory while a message is sent.
    private const long MostAttachmentBytes = 150 * 1024 * 1024;

    /// <summary>The sender of a message that names none, such as <c>Forms &lt;forms@example.com&gt;</c>.</summary>
    public string? From { get; set; }

    /// <summary>
    /// The SMTP server's name. The default, null, writes each message to <see cref="Folder"/> instead.
    /// </summary>
    public string? Host { get; set; }

    /// <summary>The server's port. The default is 587.</summary>
    public int Port { get; set; } = 587;

    /// <summary>How the connection is encrypted. The default is <see cref="EmailTls.Automatic"/>.</summary>
    public EmailTls Tls { get; set; }

    /// <summary>
    /// Decides whether to trust the server's certificate, such as a self-signed one. The default is the system's trust.
    /// </summary>
    public RemoteCertificateValidationCallback? ValidateCertificate { get; set; }

    /// <summary>
    /// Whether <see cref="EmailTls.Automatic"/> may use a server that offers no TLS, such as a relay on the same
    /// machine. The default is false.
    /// </summary>
    public bool AllowPlainText { get; set; }

    /// <summary>The name to sign in with. The default is not to.</summary>
    public string? User { get; set; }

    /// <summary>The password to sign in with.</summary>
    public string? Password { get; set; }

    /// <summary>
    /// Gives an OAuth2 access token for <see cref="User"/>, in place of a password. It is called for each connection,
    /// so it should cache the token. If it throws, the message is tried again later.
    /// </summary>
    public Func<CancellationToken, Task<string>>? GetAccessToken { get; set; }

    /// <summary>Where <c>.eml</c> files are written while there is no server. The default is <c>mail</c>.</summary>
    public string Folder { get; set; } = "mail";

    /// <summary>
    /// The most that the uploads attached to one notification may add up to. The default is 10 MB (10,485,760 bytes),
    /// which is about 14 MB once encoded.
    /// </summary>
    public long MaxAttachmentBytes { get; set; } = 10 * 1024 * 1024;

    /// <summary>For staging: the one address that gets all mail. The subject then names the real recipients.</summary>
    public string? RedirectTo { get; set; }

    /// <summary>
    /// A project folder, whose <c>app/emails</c>, <c>app/views/layouts</c> and <c>app/views/partials</c> hold
    /// templates, layouts and partials. Each file is read once.
    /// </summary>
    public string? ProjectFolder { get; set; }

    /// <summary>Templates by name, as Liquid with front matter. They come before the folder's.</summary>
    public IDictionary<string, string> Templates { get; } = new Dictionary<string, string>();

    /// <summary>Layouts by name, which put a template's body at <c>{{ content_for_layout }}</c>.</summary>
    public IDictionary<string, string> Layouts { get; } = new Dictionary<string, string>();

    internal IEnumerable<string> FindProblems() =>
        new[]
        {
            From is not null && Mailboxes.Parse(From) is null
                ? "From must be one address, such as Forms <forms@example.com>."
                : null,
            RedirectTo is not null && Mailboxes.Parse(RedirectTo) is null ? "RedirectTo must be one address." : null,
            Host is not null && Uri.CheckHostName(Host) == UriHostNameType.Unknown
                ? "Host must be a name or an address, with no port."
                : null,
            Port is < 1 or > ushort.MaxValue ? "Port must be from 1 to 65535." : null,
            MaxAttachmentBytes is < 0 or > MostAttachmentBytes ? "MaxAttachmentBytes must be from 0 to 150 MB." : null,
            Enum.IsDefined(Tls) ? null : "Tls must be Automatic, None, StartTls or OnConnect.",
            Tls == EmailTls.None && ValidateCertificate is not null
                ? "ValidateCertificate has no effect while Tls is None. Remove one of them."
                : null,
            Password is not null && GetAccessToken is not null ? "Set Password or GetAccessToken, not both." : null,
            (User is null) != (Password is null && GetAccessToken is null)
                ? "Set User together with Password or GetAccessToken, or none of them."
                : null,
            Host is null && string.IsNullOrWhiteSpace(Folder) ? "Set Host, or a Folder to write mail to." : null,
        }.OfType<string>();
}
