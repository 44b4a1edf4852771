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

    /// <summary>The type's name. Addresses and text stay out of logs.</summary>
    public override string ToString() => nameof(EmailMessage);
}
