namespace FormKit.Webhooks;

/// <summary>Whose body, signature, time limit and retry schedule a webhook has.</summary>
public enum WebhookFormat
{
    /// <summary>Standard Webhooks 1.0, written <c>standard</c> in files.</summary>
    Standard,

    /// <summary>Formsort's, written <c>formsort</c>.</summary>
    Formsort,

    /// <summary>Forge's, written <c>forge</c>.</summary>
    Forge,

    /// <summary>
    /// Jotform's multipart post, written <c>jotform</c>. It has no signature, so the secret is a URL token.
    /// </summary>
    Jotform,

    /// <summary>
    /// The Webhook Actions plugin's, for IvyForms, written <c>webhook-actions</c>. It has no signature, so the secret
    /// is a URL token.
    /// </summary>
    WebhookActions,
}
