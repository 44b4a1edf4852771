using System.Globalization;
using System.Text;
using System.Text.Json;
using FormKit.Json;

namespace FormKit.Conditions;

/// <summary>A dotted path into a document or, once bound, into one of a plan's slots.</summary>
internal sealed class ValuePath
{
    public const int NoSlot = -1;

    private readonly (byte[] Name, int Index)[] _steps;
    private readonly int _outerSlot;

    /// <param name="steps">The names to follow from the slot's value, or from the document where there is none.</param>
    /// <param name="slot">The slot that holds the value.</param>
    /// <param name="outerSlot">The flow's slot of the same name, used when a repeated item's own is empty.</param>
    public ValuePath(IEnumerable<string> steps, int slot = NoSlot, int outerSlot = NoSlot)
    {
        _steps = [.. steps.Select(step => (Encoding.UTF8.GetBytes(step), IndexOf(step)))];
        Slot = slot;
        _outerSlot = outerSlot;
    }

    public int Slot { get; }

    /// <summary>Wraps each test of this path, for a value that may be gone when the test is next needed.</summary>
    public Func<Clause, Clause>? WrapTest { get; init; }

    /// <summary>Whether the path is a slot's whole value.</summary>
    public bool IsWhole => _steps.Length == 0;

    public int SlotIn(JsonSlice[] slots) => _outerSlot != NoSlot && slots[Slot].IsMissing ? _outerSlot : Slot;

    /// <summary>The one value at the path, taking numbers as array positions.</summary>
    public JsonSlice Read(JsonSlice[] slots)
    {
        JsonSlice value = Slot == NoSlot ? default : slots[SlotIn(slots)];
        foreach ((byte[] name, int index) in _steps)
        {
            value = value.Kind == JsonValueKind.Array ? value.Item(index) : value.Member(name);
        }

        return value;
    }

    /// <summary>
    /// Whether any value at the path passes. As in MongoDB, a path goes through every item of an array.
    /// </summary>
    public bool Any(JsonSlice[] slots, JsonSlice document, ValueTest test) =>
        Any(Slot == NoSlot ? document : slots[SlotIn(slots)], 0, test);

    private static int IndexOf(string step) =>
        step is not ['0', _, ..] && int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out int index)
            ? index
            : -1;

    private bool Any(JsonSlice value, int step, ValueTest test)
    {
        for (; step < _steps.Length; step++)
        {
            if (value.Kind == JsonValueKind.Array)
            {
                return AnyInArray(value, step, test);
            }

            value = value.Member(_steps[step].Name);
        }

        return test.AcceptsValueOrItem(value);
    }

    private bool AnyInArray(JsonSlice array, int step, ValueTest test)
    {
        (byte[] name, int index) = _steps[step];
        if (index >= 0 && Any(array.Item(index), step + 1, test))
        {
            return true;
        }

        foreach (JsonSlice item in array.Items)
        {
            JsonSlice member = item.Member(name);
            bool reached = item.Kind == JsonValueKind.Object && (index < 0 || !member.IsMissing);
            if (reached && Any(member, step + 1, test))
            {
                return true;
            }
        }

        return false;
    }
}
