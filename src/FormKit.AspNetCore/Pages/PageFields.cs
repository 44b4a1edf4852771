using System.Globalization;

namespace FormKit.AspNetCore.Pages;

/// <summary>The names of a page's own fields and parameters, as against those of questions.</summary>
internal static class PageFields
{
    public const string Token = "fk:token";
    public const string Version = "fk:version";
    public const string Page = "fk:page";
    public const string Seed = "fk:seed";
    public const string Return = "fk:return";
    public const string Action = "fk:action";

    /// <summary>The questions that the responder has had before them.</summary>
    public const string Shown = "fk:shown";

    /// <summary>The warnings that they have been shown, which then no longer hold them up.</summary>
    public const string Seen = "fk:seen";

    /// <summary>The questions whose issues the script wants.</summary>
    public const string Touched = "fk:touched";

    /// <summary>Comes before a slider's name in that of its range, whose value is no answer.</summary>
    public const string Range = "fk:range:";

    /// <summary>The honeypot, which no person sees.</summary>
    public const string Trap = "fk:remarks";

    public const string Done = "fk-done";
    public const string Restart = "fk-restart";

    /// <summary>The flow's name and a step's index, as in <c>repair.2</c>, so that each step has an address.</summary>
    public const string Step = "fk-step";

    /// <summary>The name of a <see cref="PageMode"/>.</summary>
    public const string Mode = "fk-mode";

    public const string Resume = "resume";
    public const string ScriptHeader = "X-FormKit-Script";

    /// <summary>Reads the index of a step.</summary>
    public static int? IndexIn(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int index) ? index : null;
}
