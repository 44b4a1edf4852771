using System.Buffers;
using FormKit.Json;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Wording;

namespace FormKit.Flows.Running;

/// <summary>
/// The head of a repeating group, to which its end jumps back. Each visit keeps the item just checked, and loads the
/// next one into the group's slots or leaves the loop.
/// </summary>
internal sealed class RepeatLoop(QuestionPlan group, SlotLayout layout, int least, int most) : Instruction
{
    private static readonly Message NotAnObject = new("not_an_object");
    private static readonly JsonSlice EmptyItem = JsonSlice.Of("{}"u8.ToArray());

    private readonly Field _field = group.Field!;

    public int Exit { get; set; }

    public override bool Run(FlowRun run)
    {
        if (run.Items is null)
        {
            run.Items = Open(run);
        }
        else
        {
            Keep(run, run.Items);
        }

        ItemCursor cursor = run.Items;
        Array.Clear(run.Inputs, layout.First, layout.Count);
        Array.Clear(run.Slots, layout.First, layout.Count);
        Array.Clear(run.Invalid, layout.First, layout.Count);
        Array.Clear(run.Mistyped, layout.First, layout.Count);
        foreach (RememberedTest test in group.Children.SelectMany(child => child.Tests))
        {
            test.Forget(run.Slots);
        }

        while (++cursor.Position < cursor.Items.Count)
        {
            if (Load(run, cursor))
            {
                return false;
            }
        }

        Close(run, cursor);
        return false;
    }

    private ItemCursor Open(FlowRun run)
    {
        int errors = run.ErrorCount;
        _field.Take(run);
        JsonSlice value = run.Slots[_field.Slot];

        // Past the limit no item is looked at, so the cost of a refusal does not grow with them.
        List<JsonSlice> items = value.Items.Count() > most ? [] : value.Items.ToList();
        int wanted = run.Sampler is not null ? Math.Clamp(1, least, most) : 0;
        wanted = run.Walk?.IsShowing == true && run.Depth == CheckDepth.Follow ? least : wanted;
        items.AddRange(Enumerable.Repeat(EmptyItem, Math.Max(0, wanted - items.Count)));
        run.Walk?.Asked(group, run);
        return new ItemCursor(_field.Slot, items, errors);
    }

    private bool Load(FlowRun run, ItemCursor cursor)
    {
        JsonSlice item = cursor.Items[cursor.Position];
        string name = $"{_field.Key}[{cursor.Position}]";
        if (item.Kind != System.Text.Json.JsonValueKind.Object)
        {
            run.Report(name, NotAnObject);
            item.CopyTo(Separate(cursor));
            return false;
        }

        run.ItemPrefix = name + ".";
        run.Walk?.View?.BeginItem();
        for (JsonChildren members = item.Members; members.MoveNext();)
        {
            if (layout.Index.Find(members.Name.Text) is >= 0 and int at)
            {
                run.Inputs[layout.First + at] = members.Current;
            }
            else
            {
                run.ReportUnknown(run.ItemPrefix + members.Name.GetString());
            }
        }

        return true;
    }

    private void Keep(FlowRun run, ItemCursor cursor) => layout.Write(
        run.Slots.AsSpan(layout.First),
        run.Sampler?.Output ?? SlotUse.Kept,
        Separate(cursor));

    private void Close(FlowRun run, ItemCursor cursor)
    {
        if (cursor.Kept.WrittenCount > 0)
        {
            cursor.Kept.Write("]"u8);
            run.Slots[_field.Slot] = JsonSlice.Of(cursor.Kept.WrittenSpan.ToArray());
        }

        run.Invalid[_field.Slot] = run.ErrorCount > cursor.ErrorsBefore;
        (run.Items, run.ItemPrefix, run.Next) = (null, null, Exit);
    }

    private static ArrayBufferWriter<byte> Separate(ItemCursor cursor)
    {
        cursor.Kept.Write(cursor.Kept.WrittenCount == 0 ? "["u8 : ","u8);
        return cursor.Kept;
    }

    /// <summary>The end of the group's questions.</summary>
    public sealed class Again(int head) : Instruction
    {
        public override bool Run(FlowRun run)
        {
            run.Next = head;
            return false;
        }
    }
}
