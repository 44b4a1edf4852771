using System.Text;
using System.Text.Json;
using FormKit.Json;
using FormKit.Records.Storage;

namespace FormKit.Submissions.Summaries;

/// <summary>Counts as a database would, where the store or the condition leaves the counting to the host.</summary>
internal sealed class RunningTally(ValueTally tally)
{
    private readonly Dictionary<(int Place, string Json), long> _counts = [];
    private readonly Queue<long>[] _newest = [.. tally.Places.Select(_ => new Queue<long>())];

    public List<TallyRow> Rows =>
    [
        .. _counts.Select(count => new TallyRow(count.Key.Place, count.Key.Json, count.Value)),
        .. _newest.SelectMany((ids, place) => ids.Select(id => new TallyRow(place, null, id))),
    ];

    /// <summary>Takes the answers of a submission that is newer than all before it.</summary>
    public void Add(long id, JsonSlice answers)
    {
        IEnumerable<JsonSlice> items = [answers];
        foreach (string[] list in tally.Lists)
        {
            items = items.SelectMany(item => At(item, list).Items.ToList()).Where(item => item.Kind == JsonValueKind.Object);
        }

        foreach (JsonSlice item in items)
        {
            for (int place = 0; place < tally.Places.Count; place++)
            {
                Add(id, place, Encoding.UTF8.GetString(At(item, tally.Places[place].Path).Raw));
            }
        }
    }

    private static JsonSlice At(JsonSlice value, string[] path) => path.Aggregate(value, (owner, name) => owner.Member(name));

    private void Add(long id, int place, string json)
    {
        if (json.Length == 0 || ValueTally.Blanks.Contains(json))
        {
            return;
        }

        (int, string) key = (place, tally.Places[place].ByValue ? json : "true");
        _counts[key] = _counts.GetValueOrDefault(key) + 1;
        _newest[place].Enqueue(id);
        if (_newest[place].Count > tally.Places[place].Newest)
        {
            _newest[place].Dequeue();
        }
    }
}
