using System.Text.Json;

namespace FormKit.Sites;

/// <summary>
/// Decides which faults a visit goes on after, by <c>liquid_raise_mode</c>, and logs each of those once.
/// </summary>
internal sealed class Tolerance(Visit visit)
{
    public const string Setting = "liquid_raise_mode";

    // A loop may fail differently on each of a million turns.
    private const int MostLogged = 100;

    private HashSet<string>? _logged;

    public bool IsOn { get; } = visit.Site.Config.Value(Setting) is false;

    /// <summary>The statement that is running. It is kept only while <see cref="IsOn"/>.</summary>
    public TagPlace? Place { get; set; }

    /// <summary>How many <c>try</c> blocks wait to catch a fault.</summary>
    public int Catchers { get; set; }

    // An app whose config.yml is older than the setting was written for pages that went on after a fault.
    private bool IsOlderApp => visit.Site.Config.Count > 0 && !visit.Site.Config.ContainsKey(Setting);

    // A transaction must be undone by its fault.
    private bool IsUnhandled => Catchers == 0 && !visit.Services.Database.InTransaction;

    /// <summary>
    /// Only a wrong value or name is passed over: never a limit, faulty syntax or the database's failure.
    /// </summary>
    public bool GoesOnAfter(Exception fault) =>
        IsOn && IsUnhandled && fault is ArgumentException or FormatException or JsonException or ArithmeticException;

    /// <summary>
    /// Whether an older app's call is skipped for want of its partial. Ask only for a call that can neither stop its
    /// caller nor give it a value, so that going on passes no guard.
    /// </summary>
    public bool Skips(string partial, TagPlace place)
    {
        if (!IsOlderApp || !IsUnhandled
            || visit.Site.Find(AppFileKind.Partial, partial, visit.Page?.Format) is not null)
        {
            return false;
        }

        Report(place, $"FormKit can't find partial '{partial}', so it skipped the call.");
        return true;
    }

    /// <summary>Logs a fault, and gives the words that stand for it in a page.</summary>
    public string Report(TagPlace place, string reason)
    {
        string message = $"Liquid error ({place.Path}:{place.Line}): {reason}";
        if ((_logged ??= []).Count < MostLogged && _logged.Add(message))
        {
            visit.Services.Log.Write("error", message, place.Describe(visit));
        }

        return message;
    }
}
