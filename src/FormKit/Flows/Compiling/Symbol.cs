using FormKit.Flows.Running;

namespace FormKit.Flows.Compiling;

/// <summary>A name that a flow declares.</summary>
internal sealed class Symbol(string key, int slot, string place)
{
    public string Key => key;

    public int Slot => slot;

    public string Place => place;

    public bool IsQuestion { get; set; }

    public bool IsExternal { get; set; }

    public bool IsLookup { get; set; }

    public bool IsVirtual { get; set; }

    /// <summary>Whether the flow itself works out the value, as a calculated or an API variable.</summary>
    public bool IsComputed { get; set; }

    /// <summary>The page that asks it, once compiling has come that far.</summary>
    public int? AskedOn { get; set; }

    /// <summary>How a computed variable gets its value; null where its definition has a problem.</summary>
    public Compute? Compute { get; set; }

    /// <summary>What a computed variable reads.</summary>
    public List<Symbol> Reads { get; } = [];

    /// <summary>The conditions' tests of a virtual answer.</summary>
    public List<RememberedTest> Tests { get; } = [];

    public bool ResponderCanSet => IsQuestion || IsExternal;
}
