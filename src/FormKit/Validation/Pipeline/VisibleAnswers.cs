using FormKit.Json;

namespace FormKit.Validation.Pipeline;

/// <summary>
/// The answers that deferred rules see. One in a repeating group sees its item in place of the array, as a condition
/// does, so that its cost does not grow with the other items.
/// </summary>
internal sealed class VisibleAnswers(ValidationRun run)
{
    private readonly AnswerSet _all = run.Snapshot();
    private readonly Dictionary<int, List<JsonSlice>> _items = [];

    public AnswerSet For((int Slot, int Position)? item)
    {
        if (item is not var (slot, position))
        {
            return _all;
        }

        _items[slot] = _items.GetValueOrDefault(slot) ?? run.Slots[slot].Items.ToList();
        var visible = new OrderedDictionary<string, JsonSlice>(
            _all.Keys.Where(key => key != run.Layout.Keys[slot]).Select(key => KeyValuePair.Create(key, _all[key].Json)));
        foreach ((string key, JsonSlice value) in _items[slot].ElementAtOrDefault(position).Members.Named())
        {
            visible[key] = value;
        }

        byte[] json = JsonOutput.ToBytes(writer =>
            visible.Aggregate(new ObjectWriter(writer), (all, one) =>
                    all.Add(one.Key, one.Value, (part, value) => part.WriteRawValue(value.Raw, true)))
                .End());
        return new AnswerSet(json, run.Environment.TimeZone);
    }
}
