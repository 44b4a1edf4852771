using System.Diagnostics.CodeAnalysis;

namespace FormKit.Webhooks;

/// <summary>Whether a request came from the holder of the secret.</summary>
public readonly record struct WebhookVerification
{
    private readonly string? _refusal;

    internal WebhookVerification(string? refusal)
    {
        _refusal = refusal;
        IsValid = refusal is null;
    }

    /// <summary>Whether it did.</summary>
    [MemberNotNullWhen(false, nameof(Reason))]
    public bool IsValid { get; }

    /// <summary>Why it was refused. The text holds no secret, and may be sent back.</summary>
    public string? Reason => IsValid ? null : _refusal ?? "The request was not checked.";
}
