using FormKit.Json;

namespace FormKit.Validation.Pipeline;

/// <summary>
/// The answers that deferred rules see. One inside a container sees its item's answers in place of the container's, as
/// a condition does, so that its cost does not grow with the other items.
/// </summary>
internal sealed class VisibleAnswers(ValidationRun run)
{
    private readonly AnswerSet _all = run.Snapshot();

    public AnswerSet For(ItemPlace? item)
    {
        if (item is null)
        {
            return _all;
        }

        AnswerSet around = For(item.Outer);
        var visible = new OrderedDictionary<string, JsonSlice>(
            around.Keys.Where(key => key != item.Key).Select(key => KeyValuePair.Create(key, around[key].Json)));
        foreach ((string key, JsonSlice value) in item.Kept.Members.Named())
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
