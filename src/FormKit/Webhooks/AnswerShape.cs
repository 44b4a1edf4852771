namespace FormKit.Webhooks;

/// <summary>Where a <see cref="WebhookFormat.Formsort"/> body puts the answers.</summary>
public enum AnswerShape
{
    /// <summary>In an object under <c>answers</c>.</summary>
    Nested,

    /// <summary>At the top, beside <c>finalized</c> and the labels.</summary>
    Flat,

    /// <summary>In an array of <c>{key, value}</c> under <c>answers</c>.</summary>
    Array,
}
