namespace FormKit.Webhooks;

/// <summary>When an endpoint hears of a submission. Every frequency also sends at the end, and after an edit.</summary>
public enum WebhookFrequency
{
    /// <summary>Only at the end. Written <c>on_finalize</c> in files.</summary>
    OnFinalize,

    /// <summary>After each step that is a save point. Written <c>on_savepoint</c>.</summary>
    OnSavePoint,

    /// <summary>After each step. Written <c>every_step</c>.</summary>
    EveryStep,

    /// <summary>When the responder leaves the flow unfinished. Written <c>on_abandon</c>.</summary>
    OnAbandon,
}
