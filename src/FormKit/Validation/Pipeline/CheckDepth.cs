namespace FormKit.Validation.Pipeline;

/// <summary>
/// How hard the answers now being walked are looked at. It varies by step while a responder is under way.
/// </summary>
internal enum CheckDepth
{
    /// <summary>Every rule.</summary>
    Full,

    /// <summary>
    /// A step that has passed before, and whose virtual answers are gone: no async rule, and no demand for those.
    /// </summary>
    Recheck,

    /// <summary>No rule and no issue. An answer that is no longer a possible one is dropped.</summary>
    Follow,
}
