namespace FormKit.Email;

/// <summary>
/// A finished email. Each address is one mailbox, as <c>name@example.com</c> or <c>Name &lt;name@example.com&gt;</c>.
/// </summary>
public sealed record EmailMessage
{
    /// <summary>The sender. The default is <see cref="EmailOptions.From"/>.</summary>
    public string? From { get; init; }

    /// <summary>The recipients.</summary>
    public IReadOnlyList<string> To { get; init; } = [];

    /// <summary>Those who get a copy.</summary>
    public IReadOnlyList<string> Cc { get; init; } = [];

    /// <summary>Those who get a copy that the others do not see.</summary>
    public IReadOnlyList<string> Bcc { get; init; } = [];

    /// <summary>Where replies go.</summary>
    public IReadOnlyList<string> ReplyTo { get; init; } = [];

    /// <summary>The subject. A line end in it becomes a space.</summary>
    public required string Subject { get; init; }

    /// <summary>The body as HTML.</summary>
    public string? Html { get; init; }

    /// <summary>The body as text. The default is made from the HTML.</summary>
    public string? Text { get; init; }

    /// <summary>
    /// Whether its template's <c>enabled</c> or <c>trigger_condition</c> says not to send it. It is then empty, and the
    /// mailer queues nothing for it.
    /// </summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public bool IsHeldBack { get; private init; }

    internal static EmailMessage HeldBack { get; } = new() { Subject = "", IsHeldBack = true };

    /// <summary>How long its template says to wait before sending it.</summary>
    internal TimeSpan Delay { get; init; }

    /// <summary>The type's name. Addresses and text stay out of logs.</summary>
    public override string ToString() => nameof(EmailMessage);
}
