using System.Globalization;
using System.Text.Json;
using FormKit.Records.Storage;

namespace FormKit.Records;

/// <summary>
/// Loads a query's included relations, with one call to the store for each, however many the parents.
/// </summary>
internal sealed class RelationLoader(RecordStore store, TableCatalog catalog)
{
    public async ValueTask LoadAsync(
        QuerySpec spec,
        IReadOnlyList<TableRecord> parents,
        CancellationToken cancellationToken)
    {
        foreach ((string name, Relation relation) in spec.Includes)
        {
            QuerySpec related = relation.Resolve(catalog);
            BoundField.All(spec.Tables, relation.OwnField).ForEach(field => Relation.Joinable(field));
            StoredField foreign = Relation.Joinable(BoundField.Single(related.Tables, relation.ForeignField, "joined"));
            (List<IReadOnlyList<object>> keyLists, int[] listOfParent) = KeyLists(parents, relation.OwnField, foreign);
            var join = new RecordJoin
            {
                Parents = keyLists,
                Field = foreign,
                Condition = related.Condition(catalog),
                Sorts = related.Sorts.IsEmpty ? [] : related.Order(),
                Limit = relation.MaxCount,
            };
            IReadOnlyList<IReadOnlyList<StoredRecord>> found =
                keyLists.Count == 0 ? [] : await store.JoinAsync(join, cancellationToken).ConfigureAwait(false);

            // A record that several parents share is one object, so the next level loads its relations once.
            Dictionary<long, TableRecord> children = new(found.Count);
            TableRecord[][] lists = [.. found.Select(list => list.Select(Share).ToArray())];
            for (int i = 0; i < parents.Count; i++)
            {
                parents[i].SetRelated(name, listOfParent[i] < 0 ? [] : lists[listOfParent[i]], relation.IsSingle);
            }

            await LoadAsync(related, [.. children.Values], cancellationToken).ConfigureAwait(false);

            TableRecord Share(StoredRecord record) => children.TryGetValue(record.Id, out TableRecord? known)
                ? known
                : children[record.Id] = related.Wrap(record);
        }
    }

    /// <summary>The lists of keys to ask for, and each parent's position among them, or -1 if it has no key.</summary>
    private static (List<IReadOnlyList<object>> Lists, int[] ListOfParent) KeyLists(
        IReadOnlyList<TableRecord> parents,
        Field own,
        StoredField foreign)
    {
        List<IReadOnlyList<object>> lists = [];
        Dictionary<object, int> loneKeys = [];
        int[] listOfParent = new int[parents.Count];
        for (int i = 0; i < parents.Count; i++)
        {
            object[] keys = Keys(parents[i].ValueOf(own), foreign);
            listOfParent[i] = keys.Length == 0 ? -1 : lists.Count;
            if (keys is [var key] && !loneKeys.TryAdd(key, lists.Count))
            {
                listOfParent[i] = loneKeys[key];
            }
            else if (keys.Length > 0)
            {
                lists.Add(keys);
            }
        }

        return (lists, listOfParent);
    }

    private static object[] Keys(object? value, StoredField foreign) => value switch
    {
        JsonElement { ValueKind: JsonValueKind.Array } array =>
            [.. array.EnumerateArray().Select(one => Key(PlainValue.Read(one) ?? "null", foreign)).OfType<object>()
                .Distinct()],
        _ => Key(value, foreign) is { } key ? [key] : [],
    };

    private static object? Key(object? plain, StoredField foreign)
    {
        if (plain is null || foreign.Kind != StoredKind.Number)
        {
            return plain is null ? null : SearchDocument.Element(plain);
        }

        // Only a number's own spelling matches it, as when the join runs the other way: "07" is not 7.
        string text = PlainValue.ToText(plain);
        return long.TryParse(text, CultureInfo.InvariantCulture, out long number) && PlainValue.ToText(number) == text
            ? number
            : null;
    }
}
