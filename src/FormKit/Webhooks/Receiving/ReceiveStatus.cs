namespace FormKit.Webhooks.Receiving;

/// <summary>What the inbox did with a request.</summary>
public enum ReceiveStatus
{
    /// <summary>It is stored durably, and will be handled.</summary>
    Accepted,

    /// <summary>It repeats one that is already stored.</summary>
    Duplicate,

    /// <summary>Its signature, token, address or form is not the receiver's.</summary>
    Unauthorized,

    /// <summary>It is from the sender, but its body cannot be read.</summary>
    Malformed,

    /// <summary>Its body is past the limit.</summary>
    TooLarge,

    /// <summary>No receiver has that name.</summary>
    UnknownReceiver,
}
