namespace FormKit.Events;

/// <summary>Which consumers go first when more jobs are due than can run.</summary>
public enum ConsumerPriority
{
    /// <summary>After the others.</summary>
    Low = -1,

    /// <summary>With ordinary jobs.</summary>
    Default = 0,

    /// <summary>Before the others.</summary>
    High = 1,
}
