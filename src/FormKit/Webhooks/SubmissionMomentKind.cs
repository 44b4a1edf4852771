namespace FormKit.Webhooks;

internal enum SubmissionMomentKind
{
    /// <summary>A step was completed that is neither a save point nor the end.</summary>
    Step,

    /// <summary>A save point was completed that is not the end.</summary>
    SavePoint,

    Finalized,

    /// <summary>A submission that was already finalized was changed.</summary>
    Edited,

    Abandoned,
}
