using GraphQLParser.AST;

namespace FormKit.GraphQL;

/// <summary>
/// The records at one level of a response. The first to be asked for a relation loads it for them all.
/// </summary>
internal sealed class Siblings(RecordReader reader, IReadOnlyList<TableRecord> records)
{
    private readonly Dictionary<GraphQLField, Dictionary<RecordId, RecordNode[]>> _loaded = [];

    public RecordReader Reader => reader;

    public async ValueTask<object?> RelatedAsync(RecordId parent, GraphQLFieldCall field, bool single)
    {
        if (!_loaded.TryGetValue(field.Place, out Dictionary<RecordId, RecordNode[]>? related))
        {
            // A relation that is refused says so once, and is empty for the other parents.
            _loaded[field.Place] = [];
            related = _loaded[field.Place] = await reader.JoinAsync(records, field, single).ConfigureAwait(false);
        }

        RecordNode[] found = related.GetValueOrDefault(parent, []);
        return single ? found.FirstOrDefault() : found;
    }
}
