namespace FormKit.AspNetCore;

/// <summary>The sets of routes that a host can map.</summary>
[Flags]
public enum FormKitParts
{
    /// <summary>No routes.</summary>
    None = 0,

    /// <summary>The form pages, under <c>/forms</c>.</summary>
    Forms = 1,

    /// <summary>The responder API, under <c>/api</c>.</summary>
    Api = 2,

    /// <summary>Incoming webhooks, under <c>/receivers</c>.</summary>
    Receivers = 4,

    /// <summary>The admin API, under <c>/admin/api</c>.</summary>
    AdminApi = 8,

    /// <summary>The dashboard, under <c>/admin</c>.</summary>
    Dashboard = 16,

    /// <summary><c>/health</c>.</summary>
    Health = 32,

    /// <summary>Every part.</summary>
    All = ~None,
}
