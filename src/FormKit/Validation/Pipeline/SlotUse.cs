namespace FormKit.Validation.Pipeline;

/// <summary>Who may fill a slot, and where its value goes.</summary>
[Flags]
internal enum SlotUse
{
    /// <summary>The plan's own, such as a question's dynamic choices.</summary>
    None = 0,

    /// <summary>A responder may set it.</summary>
    Input = 1,

    /// <summary>It is stored and sent.</summary>
    Kept = 2,

    Answer = Input | Kept,
}
