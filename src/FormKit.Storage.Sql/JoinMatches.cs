using System.Runtime.InteropServices;
using FormKit.Records;
using FormKit.Records.Storage;

namespace FormKit.Storage.Sql;

/// <summary>Deals the rows of <see cref="RecordSql.Join"/> out to the parents.</summary>
internal static class JoinMatches
{
    public static IReadOnlyList<IReadOnlyList<StoredRecord>> Deal(
        RecordJoin join,
        List<(StoredRecord Record, string Key)> rows)
    {
        Dictionary<string, List<int>> positions = new(join.Parents.Count, StringComparer.Ordinal);
        for (int position = 0; position < rows.Count; position++)
        {
            List<int> ofKey = CollectionsMarshal.GetValueRefOrAddDefault(positions, rows[position].Key, out _) ??= [];
            if (ofKey.Count == 0 || rows[ofKey[^1]].Record.Id != rows[position].Record.Id)
            {
                ofKey.Add(position);
            }
        }

        return [.. join.Parents.Select(keys => keys is [var key] ? Of(key).ConvertAll(RecordAt) : Merge(keys))];

        List<int> Of(object key) => positions.GetValueOrDefault(PlainValue.ToText(key)) ?? [];

        StoredRecord RecordAt(int position) => rows[position].Record;

        List<StoredRecord> Merge(IReadOnlyList<object> keys)
        {
            IEnumerable<int> found = keys.SelectMany(Of);
            return
            [
                .. (join.Sorts.Count == 0 ? found : found.Order())
                    .Select(RecordAt)
                    .DistinctBy(record => record.Id)
                    .Take(join.Limit ?? int.MaxValue),
            ];
        }
    }
}
