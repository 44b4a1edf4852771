using System.Buffers;
using FormKit.Json;

namespace FormKit.Flows.Running;

/// <summary>Where a run stands in a repeating group, and the items that it has kept so far.</summary>
internal sealed class ItemCursor(int slot, List<JsonSlice> items, int errorsBefore)
{
    /// <summary>The slot of the group's array.</summary>
    public int Slot => slot;

    public List<JsonSlice> Items => items;

    public int ErrorsBefore => errorsBefore;

    /// <summary>The item being checked; -1 before the first.</summary>
    public int Position { get; set; } = -1;

    public ArrayBufferWriter<byte> Kept { get; } = new();
}
