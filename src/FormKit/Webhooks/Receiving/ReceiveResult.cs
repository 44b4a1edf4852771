namespace FormKit.Webhooks.Receiving;

/// <summary>The inbox's answer to a request.</summary>
public sealed class ReceiveResult
{
    /// <summary>What was done with the request.</summary>
    public required ReceiveStatus Status { get; init; }

    /// <summary>Why it was refused. The text holds no secret, and may be sent back.</summary>
    public string? Reason { get; init; }

    /// <summary>
    /// The HTTP status to reply with. Success is 200, since not every sender takes another 2xx for it.
    /// </summary>
    public int StatusCode => Status switch
    {
        ReceiveStatus.Accepted or ReceiveStatus.Duplicate => 200,
        ReceiveStatus.Unauthorized => 401,
        ReceiveStatus.TooLarge => 413,
        ReceiveStatus.UnknownReceiver => 404,
        _ => 400,
    };
}
